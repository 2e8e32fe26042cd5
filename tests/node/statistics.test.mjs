// The statistics, through both APIs and the command line.

import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import * as direct from 'coomkit';
import * as worker from 'coomkit/worker';

const bin = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));

/** Four guests cannot sit apart on three seats, and only a search shows it. */
const PARTY = `product { Bool apart; 4 Seat guests }
  enumeration Seat { A B C }
  behavior { condition apart = True; require alldifferent(guests) }`;

for (const [name, { load }] of Object.entries({ direct, worker })) {
  test(`the ${name} API counts the work on a model`, async () => {
    const model = await load(PARTY, { name: 'party.model' });
    const party = await model.configure();
    const loaded = await party.statistics();
    assert.deepEqual([loaded.groundings, loaded.searches, loaded.conflicts], [1, 0, 0]);

    assert.equal((await party.set('apart', true)).status, 'impossible');
    const refused = await party.statistics();
    assert.ok(refused.searches > 0 && refused.conflicts > 0 && refused.groundings > 1, JSON.stringify(refused));
    assert.deepEqual(await (await model.configure()).statistics(), refused);
    await model.dispose();
  });
}

function coomkit(...args) {
  return spawnSync(process.execPath, [bin, ...args], { input: PARTY, encoding: 'utf8', timeout: 60_000 });
}

test('--stats adds to standard error, and changes nothing else', () => {
  for (const command of [['solve'], ['choices'], ['count'], ['explain'], ['eval', '1']]) {
    const [plain, counted] = [coomkit(...command, '-'), coomkit(...command, '-', '--stats')];
    assert.deepEqual([counted.stdout, counted.status], [plain.stdout, plain.status]);
    assert.doesNotMatch(plain.stderr, /statistics/);
    assert.match(counted.stderr, /^statistics:\n {2}groundings +[1-9].*^ {2}learned clauses +\d+$/ms);
  }
});

test('--stats with --json is a line of JSON', () => {
  assert.ok(JSON.parse(coomkit('choices', '-', '--stats', '--json').stderr).conflicts > 0);
});
