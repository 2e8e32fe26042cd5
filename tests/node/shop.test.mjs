// `apply`, `remove` and `bill`, in the API, in a worker and on the command line.

import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import * as direct from 'coomkit';
import * as worker from 'coomkit/worker';
import { project } from '../command-line.mjs';

const DESK = `product { Top top; bool motor; 0..3 Drawer drawers; num.## /EUR price }
  enumeration Top { attribute num price; Birch = (180); Oak = (1320); Slate = (540) }
  enumeration Drawer { attribute num.## price; Shallow = (35.50); Deep = (50) }
  behavior {
    explanation "The motor cannot lift a slate top."
    condition top = Slate
    require motor = false
    imply price = top.price + sum(drawers.price)
  }`;
const presentation = {
  version: 1,
  title: 'Desk',
  currency: 'EUR',
  price: 'price',
  surcharge: 'price',
  groups: [{ label: 'Storage', fields: ['drawers'] }],
  fields: { top: { options: { Oak: { label: 'Solid oak' } } } },
  translations: { de: { texts: { 'Solid oak': 'Eiche massiv' } } },
};
const set = (path, value) => ({ path, action: 'set', value });
const ORDER = [
  set('top', 'Oak'),
  set('motor', true),
  ...['Deep', 'Shallow', 'Deep'].map((kind, at) => set(`drawers[${at}]`, kind)),
];
const spelled = (decisions) => decisions.map(({ path, value }) => `${path}=${value}`).join(' ');

for (const [name, { load }] of Object.entries({ direct, worker })) {
  describe(name, () => {
    const open = async () => (await load(DESK, { name: 'desk.model' })).configure();

    test('bill takes suggestions only if they are a whole valid product that keeps the decisions', async () => {
      const desk = await open();
      const { values } = await desk.complete();
      const priceOf = async (suggestions) => (await desk.bill({ presentation, suggestions })).price.value;
      assert.equal(await priceOf(values), 180);
      await assert.rejects(priceOf({ ...values, price: 1 }), /no valid product/);
      await assert.rejects(priceOf({ ...values, price: 230 }), /no valid product/);
      await assert.rejects(priceOf({ top: 'Birch', price: 180 }), /lack `motor/);
      await desk.set('top', 'Oak');
      await assert.rejects(priceOf(values), /do not keep the decision on `top/);
    });

    test('bill lists the suggested parts of an unbounded collection', async () => {
      const text = 'product { 0..* num 1-2 bolts } behavior { require count(bolts) <= 5; maximize sum(bolts) }';
      const kit = await (await load(text, { name: 'kit.model' })).configure();
      const { lines } = await kit.bill({ suggestions: (await kit.complete()).values });
      assert.equal(
        lines.reduce((sum, { quantity }) => sum + quantity, 0),
        5,
      );
    });

    test('apply takes all decisions as one step, or none', async () => {
      const desk = await open();
      assert.deepEqual(await desk.apply(ORDER), { ok: true });
      const refusal = await desk.apply([
        { path: 'drawers[2]', action: 'unset' },
        set('drawers[0]', 'Shallow'),
        set('top', 'Slate'),
      ]);
      assert.deepEqual(
        [refusal.ok, refusal.conflict.rules[0].explanation],
        [false, 'The motor cannot lift a slate top.'],
      );
      assert.deepEqual(await desk.decisions(), ORDER);
      assert.ok((await desk.applyRepair(refusal.repairs[0])).ok);
      assert.equal(spelled(await desk.decisions()), 'drawers[1]=Shallow drawers[0]=Shallow top=Slate');
      assert.deepEqual(
        [await desk.undo(), await desk.decisions(), await desk.undo(), await desk.canUndo()],
        [true, ORDER, true, false],
      );
    });

    test('apply names what is wrong with its argument', async () => {
      const desk = await open();
      const applying = async (decisions) => desk.apply(decisions);
      await assert.rejects(applying([{ path: 'top', action: 'choose' }]), /an action is "set"/);
      await assert.rejects(applying([{ path: 'top', action: 'set' }]), { kind: 'value' });
      await assert.rejects(applying(set('top', 'Oak')), /a list of/);
    });

    test('remove moves the later slots up', async () => {
      const desk = await open();
      await desk.apply(ORDER);
      assert.ok((await desk.remove('drawers[0]')).ok);
      assert.equal(
        spelled(await desk.decisions()),
        'top=Oak motor=true drawers[0]=Shallow drawers[1]=Deep drawers[2]=false',
      );
    });

    test('the bill is worded by the presentation, and leaves the views alone', async () => {
      const desk = await open();
      await desk.view();
      await desk.apply(ORDER);
      const bill = await desk.bill({ presentation });
      assert.deepEqual(
        bill.lines.map(({ section, label, text, quantity, surcharge }) => [section, label, text, quantity, surcharge]),
        [
          ['Storage', 'Drawers', 'Deep', 2, 50],
          ['Storage', 'Drawers 2', 'Shallow', 1, 35.5],
          ['More', 'Top', 'Solid oak', 1, 1320],
          ['More', 'Motor', 'Yes', 1, undefined],
        ],
      );
      assert.deepEqual([bill.complete, bill.price.text, bill.saved], [true, '€1,455.50', await desk.save()]);
      assert.deepEqual(bill.values, (await desk.complete()).values);
      const german = await desk.bill({ presentation, language: 'de' });
      assert.deepEqual([german.lines[2].text, german.price.text], ['Eiche massiv', '1.455,50\u00a0€']);
      assert.equal((await desk.view()).fields[0].value, 'Oak');
    });

    test('an open product is billed from its least price, or with suggestions', async () => {
      const desk = await open();
      const bill = await desk.bill({ presentation });
      assert.deepEqual(
        [bill.complete, bill.price.text, bill.lines[0].text, bill.values],
        [false, 'from €180', 'Not chosen yet', {}],
      );
      const { values } = await desk.complete();
      const suggested = await desk.bill({ presentation, suggestions: values });
      assert.deepEqual([suggested.complete, suggested.price.value, suggested.values], [true, values.price, values]);
    });
  });
}

test('coomkit bill applies, removes and prints', (context) => {
  const files = { 'desk.model': DESK, 'look.json': JSON.stringify(presentation), 'order.json': JSON.stringify(ORDER) };
  const { coomkit, write } = project(context, { ...files, 'slate.json': JSON.stringify([set('top', 'Slate')]) });
  const bill = (...args) => coomkit('bill', 'desk.model', '-p', 'look.json', ...args);
  assert.match(bill('--apply', 'order.json').stdout, /^2 × Drawers +Deep\n.*Price +€1,455.50\n$/s);
  write('bill.json', bill('--apply', 'order.json', '--json').stdout);
  assert.match(bill('--saved', 'bill.json', '--remove', 'drawers[1]', '--csv').stdout, /"Price",1420,"EUR"/);
  const refused = bill('--saved', 'bill.json', '--apply', 'slate.json');
  assert.deepEqual([refused.status, refused.stdout], [1, '']);
  assert.match(refused.stderr, /cannot lift/);
  assert.match(bill().stdout, /still open/);
  assert.doesNotMatch(bill('--complete').stdout, /open/);
});
