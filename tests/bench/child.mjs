// Every measurement has a fresh process, which reports in lines of JSON on file descriptor 3.

import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { scratch } from './scratch.mjs';

export const nearby = (path) => fileURLToPath(new URL(path, import.meta.url));

/**
 * Returns the process's `reports`, all of them merged as `figures`, its `stdout` and its wall time `ms`.
 * `failure` says why it did not end well, and `late` whether that was the time limit.
 */
export function runChild(command, parameters, { seconds, input = '', statuses = [0] }) {
  const start = performance.now();
  const { error, status, signal, output } = spawnSync(command, parameters, {
    input,
    stdio: ['pipe', 'pipe', 'pipe', 'pipe'],
    encoding: 'utf8',
    env: { ...process.env, TMPDIR: scratch },
    maxBuffer: 2 ** 29,
    timeout: Math.ceil(seconds * 1000),
    killSignal: 'SIGKILL',
  });
  const ms = performance.now() - start;
  const [, stdout = '', stderr = '', channel = ''] = output ?? [];
  // What follows the last line break is empty, or was cut short by the kill.
  const reports = channel
    .split('\n')
    .slice(0, -1)
    .map((line) => JSON.parse(line));
  const result = { ms, stdout, reports, figures: Object.assign({}, ...reports) };
  if (error?.code === 'ETIMEDOUT') return { ...result, late: true, failure: `over ${Math.round(seconds)} s` };
  if (statuses.includes(status)) return result;
  console.error(stderr.slice(-600));
  return { ...result, failure: `crashed (${signal ?? error?.code ?? `exit status ${status}`})` };
}

export function runNode(parameters, options) {
  const preload = new URL('probes/peak-memory.mjs', import.meta.url).href;
  return runChild(process.execPath, ['--import', preload, ...parameters], options);
}

/** Runs `probes/NAME.mjs`, which reads `task` from its standard input. */
export function runProbe(name, task, seconds = 60) {
  return runNode([nearby(`probes/${name}.mjs`)], { seconds, input: JSON.stringify(task) });
}

export function runCommand(command, { model, input }, options) {
  const parameters = [nearby('../../dist/cli/main.js'), command, model, ...(input ? ['-u', input] : [])];
  return runNode(parameters, { seconds: 60, ...options });
}
