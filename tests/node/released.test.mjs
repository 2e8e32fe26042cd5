// The files of the first release still open.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { load } from 'coomkit';
import { project } from '../command-line.mjs';
import { DECISIONS, released } from '../released.mjs';

const LAMP = released('lamp.coom');

test('a saved configuration and the one in a bill, both of version 1', async () => {
  const model = await load(LAMP);
  const bill = JSON.parse(released('bill.json'));
  for (const saved of [released('configuration.json'), bill.saved]) {
    const lamp = model.restore(saved);
    assert.deepEqual(
      lamp.save().decisions.map(({ path, value }) => `${path}=${value}`),
      DECISIONS,
    );
    assert.equal(lamp.field('price').value, bill.price.value);
  }
});

test('a site record of version 1 lets its files be replaced', (context) => {
  const old = { 'lamp.coom': 'product { bool lit }', 'out/product/lamp.coom': LAMP };
  const site = ({ coomkit }) => coomkit('site', 'lamp.coom', '--out', 'out');
  assert.match(site(project(context, old)).stderr, /refusing to overwrite/);
  const recorded = project(context, { ...old, 'out/.coomkit-site.json': released('site-record.json') });
  assert.equal(site(recorded).status, 0);
  assert.equal(recorded.read('out/product/lamp.coom'), old['lamp.coom']);
});
