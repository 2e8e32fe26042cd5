// clingo as an independent judge of what coomkit exports.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import clingo from 'clingo-wasm';

const encoding = readFileSync(new URL(import.meta.resolve('coomkit/encodings/configuration.lp')), 'utf8');
const run = await clingo.init({ singleThreaded: true });

function solve(program, options) {
  const result = run(program, 0, options);
  assert.equal(result.Error, undefined);
  assert.equal(result.Models.More, 'no');
  return result;
}

/** The `include` and `value` atoms of each answer set of our encoding. */
export function answerSets(facts) {
  const { Call, Warnings } = solve(`${encoding}\n${facts}`, []);
  assert.deepEqual(Warnings.filter(Boolean), []);
  return (Call[0].Witnesses ?? []).map((witness) => witness.Value);
}

export function countAnswerSets(facts) {
  return solve(`${encoding}\n${facts}`, ['--quiet']).Models.Number;
}

/** The number of assignments that satisfy a DIMACS file. */
export function countModels(dimacs) {
  const [header, ...clauses] = dimacs.split('\n').filter((line) => line && !line.startsWith('c'));
  const [, variables, count] = header.match(/^p cnf (\d+) (\d+)$/);
  assert.equal(clauses.length, Number(count));
  const fails = (literal) => (literal < 0 ? `v(${-literal})` : `not v(${literal})`);
  const rules = clauses.map((clause) => `:- ${['#true', ...clause.split(' ').slice(0, -1).map(fails)].join(',')}.`);
  return solve(`{ v(1..${variables}) }.\n${rules.join('\n')}`, ['--quiet']).Models.Number;
}
