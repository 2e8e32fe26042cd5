// The formal model from JavaScript, and the corners of the encoding.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { defineFormalModel, load } from 'coomkit';
import { countAnswerSets } from '../clingo.mjs';

const lamp = {
  parts: [{ name: 'shade' }, { name: 'dimmer' }, { name: 'tassel', parent: 'shade' }],
  attributes: [
    { name: 'watts', domain: [40, 60] },
    { name: 'shade.tint', parent: 'shade', domain: ['red', 'undefined'] },
  ],
};
const table = (scope, ...tuples) => ({ tables: [{ name: 'rule', scope, tuples }] });
const group = (reference, group, sizes) => ({ cardinalities: [{ name: 'rule', reference, group, sizes }] });

test('an instantiation is checked, extended and solved', async () => {
  const model = await defineFormalModel({ ...lamp, ...table(['dimmer', 'watts'], [1, 60], [null, 40]) });
  const partial = { included: ['root', 'watts'], values: { watts: 60 } };
  assert.deepEqual(model.check(partial), {
    wellFormed: true,
    valid: false,
    violations: [{ kind: 'table', name: 'rule', message: 'no tuple of the table `"rule"` matches' }],
  });
  assert.equal(model.check({ included: ['root'] }).wellFormed, false);
  const { solutions, ...search } = model.solutions(partial);
  assert.deepEqual([solutions.length, search], [5, { status: 'possible', exhausted: true }]);
  assert.ok(solutions.every((solution) => model.check(solution).valid && model.isExtension(solution, partial)));
  assert.equal(model.solutions({}, { limit: 2 }).solutions.length, 2);
  assert.equal(countAnswerSets(model.toFacts(partial)), 5);

  const configuration = (await load(model.toFacts(partial), { name: 'lamp.lp' })).configure();
  assert.equal(configuration.field('dimmer').presence, 'required');
  assert.deepEqual(configuration.field('shade.tint').available, ['red', 'undefined']);
});

test('a mistake is named', async () => {
  await assert.rejects(defineFormalModel({ ...lamp, ...table(['watts'], [50]) }), { kind: 'input', message: /`50`/ });
  await assert.rejects(defineFormalModel({ attributes: [{ name: 'x', domain: [1.5] }] }), /32-bit integer/);
  const model = await defineFormalModel(lamp);
  assert.throws(() => model.check({ included: ['base'] }), { kind: 'input', message: /no object `"base"`/ });
  assert.throws(() => model.solutions({ values: { watts: 50 } }), { kind: 'value' });
});

for (const [corner, constraints, count] of [
  ['no constraint', {}, 20],
  ['an empty relation', table(['watts']), 0],
  ['a value named "undefined"', table(['shade.tint'], ['undefined']), 8],
  ['undefined beside such a value', table(['shade.tint'], [null]), 4],
  ['the root in a scope', table(['root', 'dimmer'], [1, null], [null, 1]), 10],
  ['a group across the tree, with a gap in its sizes', group('root', ['dimmer', 'tassel'], [0, 2]), 10],
  ['a group without sizes', group('shade', ['dimmer'], []), 4],
  ['an empty group', group('shade', [], [1]), 4],
  ['an empty domain', { attributes: [{ name: 'x', parent: 'shade', domain: [] }] }, 2],
]) {
  test(`clingo and coomkit agree on ${corner}`, async () => {
    const model = await defineFormalModel({ ...lamp, ...constraints });
    assert.equal(model.solutions({}, { limit: 100 }).solutions.length, count);
    assert.equal(countAnswerSets(model.toFacts()), count);
  });
}
