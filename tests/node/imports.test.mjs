// The shape of the code: which way its imports run, and what stays behind an adapter.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { test } from 'node:test';
import { root } from '../../scripts/shell.mjs';
import { filesIn } from '../../scripts/steps.mjs';

const SESSION = 'crates/session/src';
const read = (file) => readFileSync(`${root}/${file}`, 'utf8');
const codeOf = (file) => read(file).replace(/\/\/.*/g, '');

/** A circle in a graph, as a list of nodes, or undefined if it has none. */
function circleIn(edges) {
  const done = new Set();
  const visit = (node, path) => {
    if (path.includes(node)) return [...path.slice(path.indexOf(node)), node];
    if (done.has(node)) return undefined;
    done.add(node);
    return (edges.get(node) ?? []).map((next) => visit(next, [...path, node])).find(Boolean);
  };
  return [...edges.keys()].map((node) => visit(node, [])).find(Boolean);
}

/** A layer's `mod.rs` counts as importing all its files, so a circle between two layers shows too. */
function importsOf(file, files) {
  const isListed = (candidate) => files.includes(candidate);
  const code = codeOf(file);
  const named = (pattern) => [...code.matchAll(pattern)].map(([, name]) => name);
  const modules = [
    ...named(/\bcrate::(\w+|\{)/g).map((name) => `${SESSION}/${name}`),
    ...named(/(?:\bsuper::|^(?:pub )?mod )(\w+|\{)/gm).map((name) => `${dirname(file)}/${name}`),
  ];
  return modules.map((module) => {
    const target = [`${module}.rs`, `${module}/mod.rs`].find(isListed);
    assert.ok(target, `${file} imports ${basename(module)} through its parent, and should name the module itself`);
    return target;
  });
}

test('a circle is found where there is one', () => {
  const edges = new Map(Object.entries({ a: ['b'], b: ['c', 'd'], c: [], d: ['b'] }));
  assert.deepEqual(circleIn(edges), ['b', 'd', 'b']);
});

test('no circle of imports runs between the modules of the session', () => {
  const files = filesIn(SESSION, /\.rs$/);
  const edges = new Map(files.map((file) => [file, importsOf(file, files)]));
  assert.ok([...edges.values()].flat().length > files.length);
  assert.equal(circleIn(edges), undefined);
});

test('only the adapter names splr', () => {
  const naming = filesIn('crates', /\.rs$/).filter((file) => /splr/i.test(read(file)));
  assert.deepEqual([...new Set(naming.map(dirname))], ['crates/engine/src/search/sat']);
});
