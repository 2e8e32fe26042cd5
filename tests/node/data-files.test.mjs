// Data files through the API, the worker and the command line, and the examples that read them.

import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import test from 'node:test';
import { fileURLToPath } from 'node:url';
import { load } from 'coomkit';
import { loadEditorServices } from 'coomkit/editor';
import { load as loadInWorker } from 'coomkit/worker';
import { exampleNames, examplePath } from '../examples.mjs';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const WORKBOOK = fs.readFileSync(here('../../crates/coomkit/tests/behaviour/workbooks/libreoffice.xlsx'));
const BIN = here(`../../${JSON.parse(fs.readFileSync(here('../../package.json'))).bin.coomkit}`);
const coomkit = (...args) => spawnSync(process.execPath, [BIN, ...args], { encoding: 'utf8' });

const modelOf = (file) => `product { Part part; num 1-3 pieces }
  enumeration Part from "${file}" { attribute num.## price }
  behavior { item text(part) times pieces at part.price }`;

function folder(context, files) {
  const root = fs.mkdtempSync(join(tmpdir(), 'coomkit-'));
  context.after(() => fs.rmSync(root, { recursive: true }));
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(dirname(join(root, name)), { recursive: true });
    fs.writeFileSync(join(root, name), content);
  }
  return (name) => join(root, name);
}

const loadFile = (path) =>
  load(fs.readFileSync(path), { name: path, read: (name) => fs.readFileSync(join(dirname(path), name)) });

for (const [entry, open] of Object.entries({ main: load, worker: loadInWorker })) {
  test(`the ${entry} entry asks \`read\` once for each file, and gives its failure as the hint`, async () => {
    for (const [file, source] of [
      ['data/parts.csv', 'article;price\n0042;1.234,50'],
      ['parts.xlsx', WORKBOOK],
    ]) {
      const asked = [];
      const read = async (...args) => asked.push(args) && source;
      const model = await open(modelOf(file), { name: 'shop/a.model', read });
      assert.deepEqual(asked, [[file, 'shop/a.model']]);
      const product = await model.configure();
      await product.set('part', '0042');
      await product.set('pieces', 2);
      const items = [{ number: '0042', quantity: 2, price: 1234.5, paths: [] }];
      assert.deepEqual((await product.complete()).items, items);
      assert.deepEqual((await product.bill()).items, items);
      await model.dispose();
    }
    const failing = open(modelOf('parts.csv'), { read: () => Promise.reject(new Error('the disk is gone')) });
    await assert.rejects(
      failing,
      ({ diagnostics: [first] }) => first.line === 2 && first.hints[0] === 'the disk is gone',
    );
  });
}

test('the command line looks beside the model, and follows no link out of its folder', (context) => {
  const at = folder(context, { 'shop/a.model': modelOf('parts.csv'), 'secret.csv': 'article,price\n=SUM(1),5' });
  fs.symlinkSync(at('secret.csv'), at('shop/parts.csv'));
  const refused = coomkit('solve', at('shop/a.model'));
  assert.equal(refused.status, 2);
  assert.match(refused.stderr, /a\.model:2:.*outside the model's folder/s);
  fs.renameSync(at('secret.csv'), at('shop/parts.csv'));
  assert.equal(
    coomkit('solve', at('shop/a.model'), '-o', 'items').stdout,
    `number,quantity,price,paths\n"'=SUM(1)",1,5,""\n`,
  );
  assert.match(coomkit('bill', at('shop/a.model'), '--complete', '--csv').stdout, /"Unit price"\r\n"'=SUM\(1\)",1,5/);
});

test('a site has only the columns that are read, and no workbook', async (context) => {
  const at = folder(context, { 'a.model': modelOf('parts.xlsx'), 'parts.xlsx': WORKBOOK });
  assert.equal(coomkit('site', at('a.model'), '--out', at('out')).status, 0);
  assert.deepEqual(fs.readdirSync(at('out/product')).sort(), ['a.model', 'parts-1.csv']);
  assert.doesNotMatch(fs.readFileSync(at('out/product/parts-1.csv'), 'utf8'), /Purchase|800/);
  assert.match(fs.readFileSync(at('out/index.html'), 'utf8'), /edition="lean"/);
  const [published, own] = await Promise.all([at('out/product/a.model'), at('a.model')].map(loadFile));
  assert.deepEqual(published.outline().enumerations, own.outline().enumerations);
});

test('a preview has each diagnostic on its cell', async () => {
  const source = 'Parts\n\narticle;price\n"two\nlines";5\nB;soon';
  const { diagnostics } = await load(modelOf('p.csv'), { read: () => source }).catch((error) => error);
  const [{ rows, marks }] = (await loadEditorServices()).preview('p.csv', source, diagnostics);
  assert.deepEqual([rows.at(-1), marks], [[4, ['B', 'soon']], [[4, 1, 0]]]);
});

const TRAPS = {
  'count-bool.model': ['counted-boolean'],
  'matrix-gap.model': ['undetermined-number'],
  'matrix-up-to.model': ['overlapping-rows'],
  'one-way.coom': ['one-way-references'],
  'optional-price.model': ['undetermined-number'],
  'range-cell.model': ['undetermined-number', 'subtracted-range', 'subtracted-range'],
  'rounding.model': ['rounded-comparison', 'rounded-comparison', 'rounded-comparison'],
};
const trapsOf = ({ findings }) => findings.filter(({ kind }) => Object.values(TRAPS).flat().includes(kind));

test('`check` reports each trap, and passes over no row of a price table', async () => {
  for (const [name, kinds] of Object.entries(TRAPS)) {
    const review = (await loadFile(here(`../faults/traps/${name}`))).check();
    assert.deepEqual(
      trapsOf(review).map(({ kind }) => kind),
      kinds,
      name,
    );
    if (name.startsWith('matrix')) assert.deepEqual(review.unchecked, []);
  }
});

const CATALOGUED = ['blinds/blinds.model', 'desktop-pc/desktop-pc.model'];

test('the examples have no trap', async () => {
  for (const name of [...exampleNames, 'camper-van/camper-van.coom', ...CATALOGUED]) {
    const review = (await loadFile(examplePath(name))).check();
    assert.deepEqual(
      trapsOf(review).map(({ line, message }) => `${line}: ${message}`),
      [],
      name,
    );
  }
});

test('the examples with data files pass their tests, and the items of a PC add up to its price', async () => {
  const models = await Promise.all(CATALOGUED.map(examplePath).map(loadFile));
  for (const model of models)
    assert.deepEqual([model.warnings, model.test().filter(({ passed }) => !passed)], [[], []]);
  const pc = models[1].configure();
  assert.ok(pc.set('gpu', 'GP-007').ok && pc.set('sticks', 2).ok && pc.add('drives[1]').ok);
  const { items, values } = pc.complete();
  const cents = items.reduce((sum, { quantity, price }) => sum + quantity * Math.round(100 * price), 0);
  assert.equal(cents, Math.round(100 * values.total));
});
