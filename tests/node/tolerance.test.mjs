// Files as people save them, and the warnings for slips that would otherwise pass in silence.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { describe, test } from 'node:test';
import * as direct from 'coomkit';
import * as worker from 'coomkit/worker';
import { project } from '../command-line.mjs';

const DESK = `product { Top top; 0..2 Drawer drawers; num /kg load; num price }
  structure Drawer { bool lock }
  enumeration Top { attribute num price; Birch = (180); Öko = (320) }
  behavior { imply price = top.price + 40 * count(drawers) }`;
const fault = (name) => readFileSync(new URL(`../faults/${name}`, import.meta.url));

const ENCODINGS = {
  'UTF-8 with a mark': (text) => Buffer.from(`\uFEFF${text}`),
  'UTF-16LE with a mark': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
  'UTF-16LE': (text) => Buffer.from(text, 'utf16le'),
  'UTF-16BE with a mark': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16(),
  'UTF-16BE': (text) => Buffer.from(text, 'utf16le').swap16(),
  'Windows-1252': (text) => Buffer.from(text.replace('€', '\x80'), 'latin1'),
};

function warningsOf(context) {
  const { mock } = context.mock.method(console, 'warn', () => {});
  return () => mock.calls.map(({ arguments: [text] }) => text);
}

for (const [name, { load }] of Object.entries({ direct, worker })) {
  describe(name, () => {
    test('a saved configuration opens in any encoding', async () => {
      const model = await load(DESK, { name: 'desk.model' });
      const desk = await model.configure();
      await desk.set('top', 'Öko');
      const text = JSON.stringify(await desk.save());
      for (const source of [`\uFEFF${text}`, ...Object.values(ENCODINGS).map((encode) => encode(text))]) {
        assert.deepEqual(await (await model.restore(source)).decisions(), await desk.decisions());
      }
    });

    test('an unknown option gets one warning, and the known ones none', async (context) => {
      const warnings = warningsOf(context);
      const desk = await (await load(DESK, { name: 'desk.model' })).configure({ timeLimit: 60 });
      for (const _ of [1, 2]) assert.equal((await desk.solutions({ limit: 2, [name]: 1 })).solutions.length, 2);
      assert.equal(warnings().length, 1);
      assert.match(warnings()[0], new RegExp(`solutions has no option "${name}"; its options are limit,`));
    });

    test('a view that rests on a waiting rule names the fields that it needs', async () => {
      const product = await (await load(fault('no-total.model'), { name: 'no-total.model' })).configure();
      assert.equal((await product.view()).needs, undefined);
      await product.set('roof', false);
      const { status, needs, limit } = await product.view();
      assert.deepEqual([status, needs, limit], ['unknown', ['roofPrice'], 'these fields need a value: roofPrice']);
    });
  });
}

test('options that are no object get a warning', async (context) => {
  const warnings = warningsOf(context);
  (await direct.load(DESK, { name: 'desk.model' })).configure().sample(2);
  assert.match(warnings()[0], /sample takes its options as an object/);
});

test('a presentation is read in any encoding', (context) => {
  const { coomkit, write, read } = project(context);
  write('desk.model', DESK);
  const titleOf = (bytes) => {
    write('desk.presentation.json', bytes);
    assert.equal(coomkit('site', 'desk.model', '--out', 'out').status, 0);
    return JSON.parse(read('out/presentation.json')).title;
  };
  assert.equal(titleOf(fault('windows-1252.presentation.json')), 'Büromöbel');
  for (const [name, encode] of Object.entries(ENCODINGS)) {
    assert.equal(titleOf(encode('{"version":1,"title":"Möbel ab 9 €"}')), 'Möbel ab 9 €', name);
  }
});

test('each name in a presentation that the model lacks gets a warning', (context) => {
  const { coomkit, write } = project(context);
  write('desk.model', DESK);
  const presentation = {
    version: 1,
    price: 'prize',
    totals: ['load', 'weight'],
    surcharge: 'cost',
    groups: [{ label: 'All', fields: ['top', 'legs'] }],
    fields: { 'drawers.lock': { options: { true: {} } }, 'drawers.key': {}, top: { options: { Öko: {}, Oak: {} } } },
    types: { Drawer: {}, Leg: {} },
  };
  write('desk.presentation.json', JSON.stringify(presentation));
  const { status, stderr } = coomkit('site', 'desk.model', '--out', 'out');
  const names = [...stderr.matchAll(/names the \w+ "(.*?)"/g)].map(([, name]) => name);
  assert.deepEqual([status, names], [0, ['prize', 'weight', 'legs', 'drawers.key', 'Oak', 'Leg', 'cost']]);
});

test('a decimal comma in an input file gets a hint', async () => {
  const desk = (await direct.load(DESK, { name: 'desk.model' })).configure();
  const isHinted = ({ diagnostics: [{ line, column, hints }] }) =>
    line === 1 && column === 14 && hints[0].includes('`12.5`');
  assert.throws(() => desk.input('set load = 12,5'), isHinted);
});
