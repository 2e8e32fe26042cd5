// What `coomkit site` writes, and what it leaves alone.

import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import { test } from 'node:test';
import { project as folderWith } from '../command-line.mjs';
import { skipIfQuick } from '../editions.mjs';
import { examplePath } from '../examples.mjs';
import { SHED } from '../processes.mjs';

const VAN = examplePath('camper-van/camper-van.coom');
const picturing = (image) => JSON.stringify({ version: 1, fields: { lit: { image } } });

function project(context, files = {}) {
  const made = folderWith(context, { 'lamp.coom': 'product { bool lit }', ...files });
  const site = (...args) => made.coomkit('site', 'lamp.coom', '--out', 'out', ...args);
  const picture = () => `out/${JSON.parse(made.read('out/presentation.json')).fields.lit.image}`;
  return { ...made, site, picture };
}

test('the showcase passes its tests and the check', (context) => {
  const { coomkit } = project(context);
  assert.equal(coomkit('test', VAN).status, 0);
  assert.equal(coomkit('check', VAN, '--deny-findings').status, 0);
});

test('a site has one engine, little else, and the notices', (context) => {
  const { coomkit, read } = project(context);
  const { files, gzipBytes } = JSON.parse(coomkit('site', VAN, '--out', 'out', '--json').stdout);
  const engines = files.filter(({ path }) => path.endsWith('.wasm'));
  assert.equal(engines.length, 1);
  assert.ok(gzipBytes - engines[0].gzipBytes < 110_000);
  assert.match(read('out/third-party-notices.txt'), /splr .*MPL-2\.0.*source code is at\nhttps:/);
  assert.deepEqual(read('out/index.html').match(/'[\w-]*unsafe[\w-]*'/g), ["'wasm-unsafe-eval'"]);
});

test('the showcase site is under 950 kB gzipped', { skip: skipIfQuick }, (context) => {
  const { gzipBytes } = JSON.parse(project(context).coomkit('site', VAN, '--out', 'out', '--json').stdout);
  assert.ok(gzipBytes < 950_000, `it has ${gzipBytes} bytes`);
});

test("only a site with a process has the schedule's script, and keeps it offline", (context) => {
  const { site, write, read, at } = project(context);
  const scripts = () => fs.readdirSync(at('out/assets')).filter((name) => name.startsWith('process-'));
  site();
  assert.deepEqual(scripts(), []);
  assert.doesNotMatch(read('out/service-worker.js'), /process-/);
  write('lamp.coom', SHED);
  site();
  assert.equal(scripts().length, 1);
  assert.ok(read('out/service-worker.js').includes(scripts()[0]));
});

test('bad input is refused before anything is written', (context) => {
  const { site, write, has } = project(context, { 'notes.txt': 'private' });
  const refuses = (message) => {
    const { status, stderr } = site();
    assert.deepEqual([status, has('out')], [2, false]);
    assert.match(stderr, message);
  };
  for (const [text, message] of [
    ['{', /lamp\.presentation\.json/],
    ['{ "version": 1, "title": 3 }', /title must be a text/],
    [picturing('gone.svg'), /cannot read .*gone\.svg/],
    [picturing('notes.txt'), /not a picture/],
    [picturing('https://pictures.invalid/a.png'), /save .* as a file/],
  ]) {
    write('lamp.presentation.json', text);
    refuses(message);
  }
  write('lamp.coom', 'product {');
  refuses(/lamp\.coom:1/);
});

test('pictures come along, from files and from data addresses', (context) => {
  const { site, write, read, picture } = project(context, { 'my pictures/é.svg': '<svg/>' });
  for (const image of ['my%20pictures/é.svg?v=2', 'data:image/svg+xml,%3Csvg/>', 'data:image/png;base64,PHN2Zy8+']) {
    write('lamp.presentation.json', `\uFEFF${picturing(image)}`);
    assert.equal(site().status, 0);
    assert.equal(read(picture()), '<svg/>');
  }
});

test('--dialect reaches the page through the ending', (context) => {
  const { site, has } = project(context);
  site('--dialect', 'standard');
  assert.ok(has('out/product/lamp.model'));
});

test('a second run removes its own outdated files, and no others', (context) => {
  const { site, write, read, has, picture } = project(context, {
    'a.svg': 'one',
    'lamp.presentation.json': picturing('a.svg'),
    'out/assets/mine.txt': 'mine',
  });
  site();
  const outdated = picture();
  write('a.svg', 'two');
  site();
  const edited = picture();
  write(edited, 'edited');
  write('a.svg', 'three');
  assert.equal(site().status, 0);
  assert.deepEqual([has(outdated), read(edited), read('out/assets/mine.txt')], [false, 'edited', 'mine']);
});

test('a foreign file, an edited one and a link are never overwritten', (context) => {
  const { site, at, write, read, has } = project(context, { 'out/index.html': 'mine', 'elsewhere/keep': '' });
  assert.match(site().stderr, /refusing to overwrite.*index\.html/);
  assert.deepEqual([read('out/index.html'), has('out/assets')], ['mine', false]);

  fs.rmSync(at('out/index.html'));
  fs.symlinkSync(at('elsewhere'), at('out/assets'), 'junction');
  assert.equal(site().status, 2);
  assert.deepEqual(fs.readdirSync(at('elsewhere')), ['keep']);

  fs.unlinkSync(at('out/assets'));
  assert.equal(site().status, 0);
  write('out/index.html', 'edited');
  assert.equal(site().status, 2);
  assert.equal(read('out/index.html'), 'edited');
});

const catalogue = (...images) =>
  `product { Lamp lamp }\nenumeration Lamp { attribute string image\n${images.map((image, at) => `L${at} = ("${image}")`).join('\n')} }`;

test('the pictures of an image attribute come along once, unless the presentation has its own', (context) => {
  const { site, read, at } = project(context, {
    'lamp.coom': catalogue('my pictures/a.svg', '', 'link.svg', 'my pictures/a.svg', 'gone.svg'),
    'lamp.presentation.json': JSON.stringify({
      version: 1,
      types: { Lamp: { label: 'Light', options: { L0: { label: 'Arc' }, L4: { image: 'b.svg' } } } },
    }),
    'my pictures/a.svg': 'a',
    'b.svg': 'b',
  });
  fs.symlinkSync(at('b.svg'), at('link.svg'));
  assert.equal(site().status, 0);
  const { label, options } = JSON.parse(read('out/presentation.json')).types.Lamp;
  const contents = ['L0', 'L2', 'L4'].map((option) => read(`out/${options[option].image}`));
  assert.deepEqual(contents, ['a', 'b', 'b']);
  assert.deepEqual(
    [label, options.L0.label, options.L1, options.L3.image],
    ['Light', 'Arc', undefined, options.L0.image],
  );
  assert.ok(read('out/service-worker.js').includes(options.L0.image));
});

test("an image attribute must name a picture that is in the model's folder", (context) => {
  const { coomkit, write, has, at } = project(context, { 'outside.svg': 'private', 'range/notes.txt': 'private' });
  fs.symlinkSync(at('outside.svg'), at('range/link.svg'));
  for (const [image, message] of [
    ['gone.svg', /the image of Lamp\.L0: cannot find the picture "gone\.svg"/],
    ['../outside.svg', /"\.\.\/outside\.svg" leads out of the model's folder/],
    ['%2e%2e/outside.svg', /leads out/],
    ['link.svg', /"link\.svg" leads out/],
    [at('outside.svg'), /give its relative address/],
    ['https://pictures.invalid/a.png', /save .* as a file/],
    ['notes.txt', /not a picture/],
  ]) {
    write('range/lamp.coom', catalogue(image));
    const { status, stderr } = coomkit('site', 'range/lamp.coom', '--out', 'out');
    assert.deepEqual([status, has('out')], [2, false]);
    assert.match(stderr, message);
  }
});
