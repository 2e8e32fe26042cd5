// From the arguments to a model or a configuration, with the warnings on the way printed.

import { type Configuration, type Dialect, load, type Model } from '../index.js';
import { type Invocation, type Option, UsageError } from './command.js';
import { printDiagnostics } from './diagnostics.js';
import { isStepFile, readBeside, readFile } from './files.js';
import { printStatistics } from './statistics.js';
import { showProgress } from './terminal.js';

export const STATS: Record<string, Option> = {
  stats: { help: 'Count the work of the solvers, and print that to standard error at the end' },
};

export const USER_INPUT: Record<string, Option> = {
  'user-input': { short: 'u', value: 'INPUT', help: 'Start from the decisions in this user input file' },
};

export async function openModel(invocation: Invocation, names = invocation.models): Promise<Model> {
  const dialect = invocation.text('dialect') as Dialect | undefined;
  const files = names.map(readFile);
  const step = files.find(isStepFile);
  if (step) throw new UsageError(`${step.name} is a STEP file, not a model; "coomkit express" checks it`);
  const model = await load(files, {
    dialect,
    strict: invocation.flag('strict'),
    timeLimit: invocation.secondsLeft(),
    read: readBeside,
  });
  printDiagnostics(model.warnings);
  return model;
}

/** Its next call has what is left of the time limit. */
export function openConfiguration(invocation: Invocation, model: Model): Configuration {
  const configuration = model.configure({ timeLimit: invocation.secondsLeft(), onProgress: showProgress });
  if (invocation.flag('stats')) process.once('exit', () => printStatistics(configuration, invocation.flag('json')));
  const name = invocation.text('user-input');
  if (name !== undefined) printDiagnostics(configuration.input(readFile(name).source, { name }));
  configuration.setTimeLimit(invocation.secondsLeft());
  return configuration;
}
