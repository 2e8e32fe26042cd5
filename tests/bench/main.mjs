// `npm run bench`: see docs/performance.md.
// A section lists its instances in `full` and `quick`, and its `run` turns them into `{ tables, errors? }`.

import { availableParallelism, cpus, totalmem, type } from 'node:os';
import { parseArgs } from 'node:util';
import { skip } from '../corpus.mjs';
import { writePart } from './document.mjs';
import { duration } from './figures.mjs';
import { COOMSUITE, CP_SAT, findPeer } from './peer/install.mjs';

const ALONE = [
  'clicks',
  'refusals',
  'count',
  'choices',
  'scaling',
  'slow-inputs',
  'time-limits',
  'endurance',
  'suite',
  'schedules',
  'feature-models',
  'express',
];
const PEERS = { products: CP_SAT, 'first-view': COOMSUITE, solve: COOMSUITE };
const SECTIONS = [...ALONE, ...Object.keys(PEERS)];

function refuse(message) {
  console.error(`${message}
usage: npm run bench -- [--quick] [--no-peer] [--only TEXT] [--write] [SECTION...]
sections: ${SECTIONS.join(' ')}`);
  process.exit(2);
}

function readArguments() {
  const flag = { type: 'boolean' };
  const options = { quick: flag, 'no-peer': flag, write: flag, only: { type: 'string' } };
  try {
    return parseArgs({ options, allowPositionals: true });
  } catch (error) {
    refuse(error.message);
  }
}

function machine() {
  const hardware = `${cpus()[0]?.model.trim()}, ${availableParallelism()} cores, ${Math.round(totalmem() / 2 ** 30)} GB`;
  return `Measured on ${hardware}, ${type()}, Node ${process.versions.node}.`;
}

const { values, positionals } = readArguments();
for (const name of positionals) if (!SECTIONS.includes(name)) refuse(`There is no section ${name}.`);
const names = SECTIONS.filter((name) => positionals.length === 0 || positionals.includes(name));
const quick = values.quick || Boolean(skip);
if (values.write && (quick || values.only))
  refuse('--write needs the corpus, and goes with neither --quick nor --only.');
if (skip && !values.quick) console.log(`Generated models only, since there is ${skip}.`);

// CP-SAT has models of the corpus's products alone.
const isAsked = (kind) => !values['no-peer'] && names.some((name) => PEERS[name] === kind);
const peers = new Map(
  (quick ? [COOMSUITE] : [COOMSUITE, CP_SAT]).filter(isAsked).map((kind) => [kind, findPeer(kind)]),
);
const coomsuite = peers.get(COOMSUITE);
console.log(machine(), coomsuite ? `The peer is ${coomsuite.versions}.\n` : '\n');
if (values.write) writePart('machine', machine());
if (values.write && coomsuite) writePart('peer', `The peer is ${coomsuite.versions}.`);

const isWanted = ({ name }) => name.toLowerCase().includes(values.only?.toLowerCase() ?? '');
for (const name of names) {
  const section = await import(`./sections/${name}.mjs`);
  const instances = (quick ? section.quick() : section.full()).filter(isWanted);
  if (instances.length === 0) continue;
  const peer = peers.get(PEERS[name]);
  const start = performance.now();
  const { tables, errors = [] } = section.run(instances, peer);
  console.log(`## ${name} (${duration(performance.now() - start)})\n\n${tables.join('\n\n')}\n`);
  for (const error of errors) console.error(`error: ${error}`);
  if (errors.length > 0) process.exitCode = 1;
  // A comparison without the peer must not replace one with it.
  if (values.write && (peer || ALONE.includes(name))) writePart(name, tables.join('\n\n'));
}
