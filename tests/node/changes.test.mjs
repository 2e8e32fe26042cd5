// Views cross to JavaScript packed. `field` does not, so it tells what each field of a view must be.

import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import * as direct from 'coomkit';
import * as worker from 'coomkit/worker';

const SIZES = Array.from({ length: 300 }, (_, at) => `S${at}`);

/** Choices that share a type, more kinds of field than patterns are compared, and references whose options grow. */
const SHELVES = `
product {
  Size first; Size second; bool plain; string label; num.## 0-9 share
  0..* Shelf shelves
  reference 0..1 Shelf top
  ${Array.from({ length: 40 }, (_, at) => `num 0-${at + 1} n${at}`).join('\n')}
  Size last
}
structure Shelf { Size size; Tone tone }
enumeration Size { ${SIZES.join(' ')} }
enumeration Tone { "pale \\" \\\\ 🌲"; dark }
behavior {
  require first < second
  condition plain
  hide last S1 S2
}`;

for (const [entry, { load }] of Object.entries({ coomkit: direct, 'coomkit/worker': worker })) {
  const shelves = async () => (await load(SHELVES, { name: 'shelves.model' })).configure();
  const at = (view, path) => view.fields.find((field) => field.path === path);

  describe(entry, () => {
    test('after each step, every field of the view is what `field` gives', async () => {
      const product = await shelves();
      const steps = [
        ['set', 'first', 'S200'],
        ['set', 'plain', true],
        ['set', 'shelves[0].tone', 'dark'],
        ['set', 'shelves[1].size', 'S7'],
        ['set', 'top', 'shelves[1]'],
        ['set', 'label', 'a "b"\n\u0001'],
        ['set', 'share', 0.07],
        ['set', 'second', 'S201'],
      ];
      for (const [call, ...parameters] of [...steps, ...steps.map(() => ['undo'])]) {
        const outcome = await product[call](...parameters);
        assert.equal(outcome.ok ?? outcome, true);
        for (const field of (await product.view()).fields) {
          assert.equal(JSON.stringify(field), JSON.stringify(await product.field(field.path)));
        }
      }
    });

    test('a list that a caller changes disturbs no other field and no later view', async () => {
      const product = await shelves();
      const before = await product.view();
      at(before, 'first').options.reverse();
      at(before, 'last').available.length = 0;
      assert.deepEqual(at(before, 'second').options, SIZES);
      assert.deepEqual(at(before, 'shelves[0].size').available, SIZES);
      await product.set('first', 'S297');
      const after = await product.view();
      assert.deepEqual(at(after, 'second').available, ['S298', 'S299']);
      assert.equal(at(after, 'n3'), at(before, 'n3'));
    });
  });
}
