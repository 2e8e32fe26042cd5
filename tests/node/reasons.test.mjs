// Explanations, repairs, saving, counting and the model check, through both entries.

import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import * as direct from 'coomkit';
import * as worker from 'coomkit/worker';
import { loadCorpus, skip } from '../corpus.mjs';
import { readExample } from '../examples.mjs';

const text = String(readExample('kids-bike.coom'));

for (const [entry, { load }] of Object.entries({ coomkit: direct, 'coomkit/worker': worker })) {
  const open = (source = text) => load(source, { name: 'bike.coom' });

  describe(entry, () => {
    test('a refusal has a conflict, and a repair that is one step', async () => {
      const bike = await (await open()).configure();
      assert.deepEqual(await bike.set('color', 'Yellow'), { ok: true });
      const { conflict, repairs } = await bike.add('trainingWheels');
      assert.deepEqual(conflict.decisions, [{ path: 'color', value: 'Yellow' }]);
      assert.deepEqual(
        conflict.rules.map(({ line }) => text.split('\n')[line - 1].trim()),
        conflict.rules.map((rule) => rule.text),
      );
      assert.equal(conflict.rules.length, 3);
      assert.deepEqual(await bike.explain('trainingWheels'), conflict);
      assert.equal(await bike.explain('color', 'Red'), null);
      assert.equal(await bike.explain(), null);

      assert.deepEqual(repairs[0].retract, ['color']);
      assert.deepEqual(await bike.applyRepair(repairs[0]), { ok: true });
      assert.equal(await bike.count(), 6n);
      await bike.undo();
      assert.equal(await bike.count(), 2n);
    });

    test('a configuration saved in version 1 opens, and what no longer fits is reported', async () => {
      const saved = `{ "format": "coomkit-configuration", "version": 1, "decisions": [
        { "path": "trainingWheels", "action": "add", "value": true },
        { "path": "frontWheel.size", "action": "set", "value": "W16" } ] }`;
      const same = await (await open()).restore(saved);
      assert.deepEqual([await same.save(), same.dropped], [JSON.parse(saved), []]);

      const changed = await (await open(text.replace('<= 16', '<= 14'))).restore(JSON.parse(saved));
      assert.deepEqual(
        changed.dropped.map(({ path, value }) => [path, value]),
        [['frontWheel.size', 'W16']],
      );
      assert.equal((await changed.field('frontWheel.size')).value, 'W14');
      for (const broken of ['{', '[]', { version: 1 }, saved.replace('1,', '2,')]) {
        await assert.rejects(async () => (await open()).restore(broken), { kind: 'input' });
      }
    });

    test('samples depend on the seed alone', async () => {
      const bike = await (await open()).configure();
      const draw = async (seed) => (await bike.sample({ count: 12, seed })).map(({ values }) => values);
      assert.deepEqual(await draw(7), await draw(7));
      assert.notDeepEqual(await draw(7), await draw(8));
    });

    test('check names a dead option with its reason', async () => {
      const { findings } = await (await open(text.replace('>= 18', '>= 22'))).check();
      const dead = findings.filter(({ kind }) => kind === 'dead-option');
      assert.deepEqual(
        dead.map(({ value, conflict }) => [value, conflict.rules.length]),
        [['Yellow', 1]],
      );
    });
  });
}

test("check finds BusyBox's fixed features, as its source states them", { skip }, async () => {
  const { findings } = (await loadCorpus('industrial/busybox.coom')).check();
  const counts = ['always-true', 'never-true'].map(
    (kind) => findings.filter((finding) => finding.kind === kind).length,
  );
  assert.deepEqual(counts, [23, 18]);
});
