// The peers, each in a Python environment of its own.

import { spawnSync } from 'node:child_process';
import { join, resolve } from 'node:path';
import { nearby } from '../child.mjs';

const PYTHONS = ['python3.12', 'python3', 'python'];
const VERSIONS = `
import platform, sys
from importlib.metadata import version
__import__(sys.argv[1])
print(*(f"{name} {version(name)}" for name in sys.argv[1:]), f"Python {platform.python_version()}", sep=", ")`;

/** The first of its `packages` names a peer. Its `variable` may name an environment that has them. */
export const COOMSUITE = { packages: ['coomsuite', 'clingo', 'flingo'], variable: 'COOMKIT_PEER' };
export const CP_SAT = { packages: ['ortools'], variable: 'COOMKIT_CP_SAT' };

// pyenv's `python3.12` starts only where that version is selected.
const env = { PYENV_VERSION: '3.12', ...process.env };
const succeeds = (command, ...parameters) => spawnSync(command, parameters, { stdio: 'ignore', env }).status === 0;

function inspect(python, packages) {
  const { status, stdout } = spawnSync(python, ['-c', VERSIONS, ...packages], { encoding: 'utf8' });
  return status === 0 ? { python, versions: stdout.trim() } : undefined;
}

function install(name, folder, python) {
  const base = PYTHONS.find((command) => succeeds(command, '-c', 'import sys; assert sys.version_info >= (3, 12)'));
  if (!base) return 'it needs Python 3.12 or later on the PATH';
  console.log(`Installing ${name} from PyPI.`);
  if (!succeeds(base, '-m', 'venv', '--clear', folder)) return `\`${base} -m venv\` failed`;
  const pip = ['-m', 'pip', 'install', '--quiet', '--requirement', nearby(`peer/${name}-requirements.txt`)];
  return spawnSync(python, pip, { stdio: 'inherit' }).status === 0 ? 'it does not start' : 'pip failed';
}

/** `{ python, versions }`, or nothing after saying why. */
export function findPeer({ packages, variable }) {
  const [name] = packages;
  const named = process.env[variable];
  const folder = named ? resolve(named) : nearby(`../../node_modules/.cache/coomkit-peers/${name}`);
  const python = join(folder, 'bin', 'python');
  const ready = inspect(python, packages);
  if (ready) return ready;
  const obstacle = named ? `${variable} names no environment that has it` : install(name, folder, python);
  const peer = inspect(python, packages);
  if (!peer) console.log(`${name} is not available: ${obstacle}. The figures are coomkit's alone.\n`);
  return peer;
}
