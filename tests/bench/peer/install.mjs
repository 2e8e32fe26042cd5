// coomsuite, with clingo and flingo, in a Python environment of its own.

import { spawnSync } from 'node:child_process';
import { join, resolve } from 'node:path';
import { nearby } from '../child.mjs';

const PYTHONS = ['python3.12', 'python3', 'python'];
const VERSIONS = `
import coomsuite, platform
from importlib.metadata import version
print(*(f"{name} {version(name)}" for name in ("coomsuite", "clingo", "flingo")), f"Python {platform.python_version()}", sep=", ")`;

// pyenv's `python3.12` starts only where that version is selected.
const env = { PYENV_VERSION: '3.12', ...process.env };
const succeeds = (command, ...parameters) => spawnSync(command, parameters, { stdio: 'ignore', env }).status === 0;

function inspect(python) {
  const { status, stdout } = spawnSync(python, ['-c', VERSIONS], { encoding: 'utf8' });
  return status === 0 ? { python, versions: stdout.trim() } : undefined;
}

function install(folder, python) {
  const base = PYTHONS.find((name) => succeeds(name, '-c', 'import sys; assert sys.version_info >= (3, 12)'));
  if (!base) return 'it needs Python 3.12 or later on the PATH';
  console.log('Installing coomsuite from PyPI.');
  if (!succeeds(base, '-m', 'venv', '--clear', folder)) return `\`${base} -m venv\` failed`;
  const pip = ['-m', 'pip', 'install', '--quiet', '--requirement', nearby('peer/requirements.txt')];
  return spawnSync(python, pip, { stdio: 'inherit' }).status === 0 ? 'it does not start' : 'pip failed';
}

/** `{ python, versions }`, or nothing after saying why. */
export function findPeer() {
  const named = process.env.COOMKIT_PEER;
  const folder = named ? resolve(named) : nearby('../../node_modules/.cache/coomkit-peer');
  const python = join(folder, 'bin', 'python');
  const ready = inspect(python);
  if (ready) return ready;
  const obstacle = named ? 'COOMKIT_PEER names no environment that has it' : install(folder, python);
  const peer = inspect(python);
  if (!peer) console.log(`coomsuite is not available: ${obstacle}. The figures are coomkit's alone.\n`);
  return peer;
}
