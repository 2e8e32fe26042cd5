// Holds the choices after each decision to those that other solvers found: the `*.cases.json` of the corpus.

import assert from 'node:assert/strict';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { corpusFiles, loadCorpus, readCorpus, skip } from '../corpus.mjs';

const normalised = (values) => values.map((value) => String(value).toLowerCase()).sort();

function check(configuration, options, { decisions, satisfiable = true, blocked, presence = {}, ranges = {} }) {
  const about = (path) => `${path} after ${JSON.stringify(decisions)}`;
  assert.equal(configuration.view().status, satisfiable ? 'possible' : 'impossible', about('the status'));
  if (!satisfiable) return;

  const decided = new Set(decisions.map(([path]) => path));
  for (const [path, all] of Object.entries(options).filter(([path]) => !decided.has(path))) {
    const expected = all.filter((value) => !blocked[path]?.includes(value));
    assert.deepEqual(normalised(configuration.field(path).available), normalised(expected), about(path));
  }
  for (const [path, expected] of Object.entries(presence)) {
    assert.equal(configuration.field(path).presence, expected, about(path));
  }
  for (const [path, expected] of Object.entries(ranges)) {
    const { min, max } = configuration.field(path);
    assert.deepEqual([Number(min), Number(max)], expected, about(path));
  }
}

test('the cases of the corpus', { skip }, async (suite) => {
  for (const file of corpusFiles(/\.cases\.json$/)) {
    await suite.test(file, async () => {
      const { model: name, fields, cases } = JSON.parse(readCorpus(file));
      const model = await loadCorpus(join(dirname(file), name));
      const configuration = model.configure();
      for (const expected of cases) {
        for (const [path, value] of expected.decisions.slice(-1)) {
          const { ok } = value === undefined ? configuration.add(path) : configuration.set(path, value);
          assert.ok(ok, `the decision on ${path} was refused`);
        }
        check(configuration, fields, expected);
        if (expected.count !== undefined) assert.equal(String(configuration.count()), expected.count);
      }
      configuration.dispose();
      model.dispose();
    });
  }
});
