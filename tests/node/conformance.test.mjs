// The test blocks of COOM's own conformance suite, on the wasm build.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { corpusFiles, loadCorpus, skip } from '../corpus.mjs';

test('the conformance blocks', { skip }, async (suite) => {
  let blocks = 0;
  for (const file of corpusFiles(/^conformance\/.*\.test$/)) {
    await suite.test(file, async () => {
      const reports = (await loadCorpus(file.replace(/test$/, 'model'), file)).test();
      blocks += reports.length;
      assert.deepEqual(
        reports.filter(({ failure }) => failure),
        [],
      );
    });
  }
  assert.equal(blocks, 47);
});
