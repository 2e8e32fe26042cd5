// What only `coomkit/worker` does: cancelling, and starting anew.

import assert from 'node:assert/strict';
import { syncBuiltinESMExports } from 'node:module';
import { test } from 'node:test';
import threads from 'node:worker_threads';
import { load } from 'coomkit/worker';

/** Every worker that the package starts, so that a test can crash one. */
const workers = [];
threads.Worker = class extends threads.Worker {
  constructor(...settings) {
    super(...settings);
    workers.push(this);
  }
};
syncBuiltinESMExports();

/** Easy to satisfy; too hard to count, and to prove that not all can differ. */
function crowd() {
  const pairs = Array.from({ length: 16 }, (_, a) => Array.from({ length: a }, (_, b) => `p[${a}] != p[${b}]`)).flat();
  const seats = Array.from({ length: 15 }, (_, at) => `S${at}`).join(' ');
  const rules = pairs.map((pair, at) => `prefer ${pair}${at % 3 ? `; require ${pair}` : ''}`).join('\n');
  return `product { Bool a; Bool b; 16 Seat p } enumeration Seat { ${seats} } behavior { ${rules} }`;
}

async function decided() {
  const model = await load(crowd(), { name: 'crowd.coom' });
  const product = await model.configure();
  await product.set('a', true);
  await product.set('b', false);
  await product.view();
  return { model, product };
}

async function assertIntact(product) {
  assert.deepEqual(
    (await product.view()).fields.slice(0, 2).map(({ value }) => value),
    [true, false],
  );
  assert.equal(await product.undo(), true);
  assert.deepEqual(
    (await product.decisions()).map(({ path }) => path),
    ['a'],
  );
}

test('an aborted count stops, in the same worker', async () => {
  const { model, product } = await decided();
  const before = workers.length;
  await assert.rejects(product.count({ signal: AbortSignal.timeout(100) }), { name: 'TimeoutError' });
  await assertIntact(product);
  assert.equal(workers.length, before);
  await product.setTimeLimit(0.1);
  await assert.rejects(product.count(), { kind: 'limit' });
  await model.dispose();
});

test('an aborted optimisation stops, and calls behind it go to a new worker', async () => {
  const { model, product } = await decided();
  const [before, stop] = [workers.length, new AbortController()];
  const optimum = product.complete({ signal: stop.signal, onSolution: () => stop.abort(new Error('enough')) });
  const waiting = product.field('a');
  await assert.rejects(optimum, /enough/);
  assert.equal((await waiting).value, true);
  await assertIntact(product);
  assert.equal(workers.length, before + 1);
  await model.dispose();
});

test('after a crash only the call under way fails', async () => {
  const { model, product } = await decided();
  const optimum = product.complete({ onSolution: () => workers.at(-1).emit('error', new Error('out of memory')) });
  await assert.rejects(optimum, { kind: 'internal', message: /out of memory/ });
  await assertIntact(product);
  await model.dispose();
});

test('a new worker restores the decisions without solving, so that no time limit can lose one', async () => {
  const { model, product: first } = await decided();
  const product = await model.restore(await first.save());
  await product.set('p[0]', 'S3');
  await product.apply([{ path: 'a', action: 'set', value: false }]);
  await product.undo();
  await first.dispose();
  const decisions = await product.decisions();
  workers.at(-1).emit('error', new Error('out of memory'));
  assert.deepEqual(await product.decisions(), decisions);
  const { searches, probes } = await product.statistics();
  assert.deepEqual([searches, probes, await product.redo()], [0, 0, true]);
  assert.deepEqual(
    (await product.decisions()).map(({ path }) => path),
    ['b', 'p[0]', 'a'],
  );
  await model.dispose();
});

test('a count gives up at a time limit of its own, after many short stretches', async () => {
  const { model, product } = await decided();
  await assert.rejects(product.count({ timeLimit: 0.5 }), { kind: 'limit' });
  assert.ok((await product.statistics()).countingRuns > 1);
  await assertIntact(product);
  await model.dispose();
});

test('the decisions survive a crash after very many steps', async () => {
  const { model, product } = await decided();
  for (let step = 0; step < 2100; step += 1) await product.set('b', step % 2 === 0);
  workers.at(-1).emit('error', new Error('out of memory'));
  assert.deepEqual(
    (await product.decisions()).map(({ value }) => value),
    [true, false],
  );
  await model.dispose();
});

test('a call that needs the full edition gets it, after the calls before it and with the decisions intact', async () => {
  const model = await load('product { Bool a; Bool b; Bool c }', { name: 'three.coom' });
  const product = await model.configure();
  await product.set('a', true);
  const [before, seen] = [workers.length, []];
  const listed = product.solutions({ limit: 10, onSolution: (solution) => void seen.push(solution) });
  const [, samples] = await Promise.all([
    product.set('b', false),
    product.sample({ seed: 1, count: 3 }),
    listed,
    model.check(),
  ]);
  assert.equal(seen.length, 4);
  assert.deepEqual(
    samples.map(({ values }) => [values.a, values.b]),
    Array(3).fill([true, false]),
  );
  assert.equal(workers.length, before + 1);
  await model.dispose();
});

test('facts, and the option `edition`, start with the full edition', async () => {
  const before = workers.length;
  const model = await load('product { Bool a }', { name: 'one.coom', edition: 'full' });
  const { text } = await (await model.configure()).convert('facts');
  const again = await load(text, { name: 'one.lp' });
  assert.equal(await (await again.configure()).count(), 2n);
  assert.equal(workers.length, before + 2);
  await Promise.all([model.dispose(), again.dispose()]);
});
