// `coomkit/editor`, and the listing of the ground tables.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { load } from 'coomkit';
import { loadEditorServices } from 'coomkit/editor';

const services = await loadEditorServices();

test('the example in the docs', () => {
  const text = 'product { Size size }\nenumeration Size { S L }\nbehavior { require size = ';
  assert.deepEqual(services.suggest(text, text.length).items[0], { label: 'S', category: 'option', detail: 'Size' });
  assert.deepEqual(services.definition(text, 10), { file: 0, from: 34, to: 38 });
  assert.deepEqual(services.highlight(text, { to: 7 }), [{ from: 0, to: 7, category: 'keyword' }]);
});

test('every category has its name, at offsets in UTF-16', () => {
  const text = '/*😀\ud800*/ enumeration Größe { attribute num/€ p; S = (1 "x") } behavior { define d = abs(f) }';
  const tokens = services.highlight(text).map(({ from, to, category }) => `${text.slice(from, to)}:${category}`);
  const expected =
    '/*😀\ud800*/:comment enumeration:keyword Größe:type attribute:keyword num:type /:operator €:unit p:attribute ' +
    'S:option =:operator 1:number "x":text behavior:keyword define:keyword d:variable =:operator abs:function f:feature';
  assert.equal(tokens.join(' '), expected);
});

test('odd arguments have an answer or a plain error', () => {
  assert.equal(services.suggest('', 2 ** 40).from, 0);
  assert.equal(services.definition([], 0, { file: 3 }), null);
  assert.equal(services.decode(Uint8Array.of(1, 0, 0, 2, 3)), null);
  assert.throws(() => services.suggest('', -1), TypeError);
  assert.throws(() => services.highlight([1]), TypeError);
});

test('ground tables are worded in the names of the model, and paged', async () => {
  const model = await load(`product { Top top; 0..1 Top shelf; num 0-900 width; num 0-900 depth }
    enumeration Top { Glass; Oak; Steel }
    behavior {
      require top = Glass || shelf = Oak
      require width + depth <= 1000
    }`);
  const { total, tables } = model.groundTables();
  const [choice, sum] = [4, 5].map((line) => tables.find((table) => table.line === line));
  assert.deepEqual([choice.scope, choice.allows], [['top', 'shelf exists', 'shelf'], false]);
  assert.deepEqual(choice.rows, [['Oak, Steel', 'true', 'Glass, Steel, undefined']]);
  assert.match(sum.definitions[0], /^#\d+ = width \+ depth$/);
  assert.deepEqual(sum.rows, [['1001 to 1800']]);
  assert.deepEqual(model.groundTables({ offset: total - 1, rowOffset: 1 }).tables, [{ ...tables.at(-1), rows: [] }]);
  assert.deepEqual(model.groundTables({ offset: Infinity }), { total, tables: [] });
});
