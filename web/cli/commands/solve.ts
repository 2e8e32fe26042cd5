// `coomkit solve`, with coomsuite's arguments and output so that a script around that can switch.

import { type Configuration, CoomError, type Solution, type Status, type TextFormat } from '../../index.js';
import { type Command, EXIT_BY_STATUS, Exit, type Invocation, UsageError } from '../command.js';
import { conflictLines } from '../conflict.js';
import { openConfiguration, openModel, STATS, USER_INPUT } from '../open.js';
import { scheduleTable } from '../schedule.js';
import { print, printNote } from '../terminal.js';

interface Verdict {
  status: Status;
  limit?: string;
  needs: string[];
  isOptimal?: boolean;
  /** A limit ended the search before it had what was asked for. */
  isCutShort: boolean;
}

type Output = TextFormat | 'json' | 'schedule';

const SECONDS_FOR_REASON = 3;
const IGNORED = 'Accepted as in coomsuite, and ignored';
const CLOSING_LINES = { possible: 'SATISFIABLE', impossible: 'UNSATISFIABLE', unknown: 'UNKNOWN' };

export const solve: Command = {
  name: 'solve',
  summary: 'Print valid configurations, or the best one',
  operands: ['MODEL...', '[N]'],
  options: {
    ...USER_INPUT,
    ...STATS,
    models: { short: 'n', value: 'N', help: 'How many configurations (default 1; 0: all)' },
    output: {
      short: 'o',
      value: ['asp', 'coom', 'json', 'schedule', 'step', 'items'],
      help: 'The form of a configuration (default asp)',
    },
    solver: { short: 's', value: 'NAME', help: IGNORED },
    bounds: { short: 'b', value: ['linear', 'exponential'], help: IGNORED },
    multishot: { short: 'm', help: IGNORED },
    'initial-bound': { short: 'i', value: 'N', help: IGNORED },
    step: { value: 'N', help: IGNORED },
    base: { value: 'N', help: IGNORED },
  },

  async run(invocation) {
    const limit = wantedCount(invocation);
    const output = invocation.flag('json') ? 'json' : ((invocation.text('output') ?? 'asp') as Output);
    if (output === 'step' && limit !== 1) throw new UsageError('a STEP file holds one configuration; leave out -n');
    if (output === 'items' && limit !== 1)
      throw new UsageError('a parts list is that of one configuration; leave out -n');
    const model = await openModel(invocation);
    if (output === 'schedule' && !model.hasProcess) throw new UsageError('-o schedule needs a model with activities');
    const configuration = openConfiguration(invocation, model);
    const verdict = model.hasObjective ? optimise(configuration, output) : enumerate(configuration, output, limit);
    if (verdict.status === 'impossible') printReason(invocation, configuration);
    return conclude(verdict, output);
  },
};

function wantedCount(invocation: Invocation): number {
  const count = invocation.text('models') ?? invocation.operands[0] ?? '1';
  if (!/^\d+$/.test(count)) throw new UsageError(`the number of configurations is 0 or more, not "${count}"`);
  return Number(count) || Number.POSITIVE_INFINITY;
}

/** The engine writes these forms, and the others are written here. */
function formatOf(output: Output): TextFormat | undefined {
  return output === 'json' || output === 'schedule' ? undefined : output;
}

/** Another program reads it, so it has no lines around it, and of an optimisation the best solution alone. */
function isDocument(output: Output): boolean {
  return output === 'json' || output === 'items' || output === 'step';
}

function printAnswer(number: number, { text = '', configuration, schedule }: Partial<Solution>, output: Output): void {
  if (output === 'json') print(JSON.stringify(configuration));
  else if (isDocument(output)) print(text.trimEnd());
  else print(`Answer: ${number}\n${output === 'schedule' && schedule ? scheduleTable(schedule) : text.trimEnd()}`);
}

function enumerate(configuration: Configuration, output: Output, limit: number): Verdict {
  let found = 0;
  const onSolution = (solution: Solution) => printAnswer(++found, solution, output);
  const search = configuration.solutions({ limit, format: formatOf(output), onSolution });
  return { ...search, isCutShort: search.limit !== undefined };
}

function optimise(configuration: Configuration, output: Output): Verdict {
  let found = 0;
  const onSolution = (solution: Solution) => {
    printAnswer(++found, solution, output);
    print(`Optimization: ${solution.costs.join(' ')}`);
  };
  const best = configuration.complete({
    format: formatOf(output),
    onSolution: isDocument(output) ? undefined : onSolution,
  });
  if (isDocument(output) && best.configuration) printAnswer(1, best, output);
  return { ...best, isOptimal: best.optimal, isCutShort: !best.optimal };
}

/** The answer stands without its reason, so that gets a few seconds at most. */
function printReason(invocation: Invocation, configuration: Configuration): void {
  configuration.setTimeLimit(Math.min(SECONDS_FOR_REASON, invocation.secondsLeft() ?? SECONDS_FOR_REASON));
  try {
    const conflict = configuration.explain();
    printNote(
      'note',
      ['there is no valid configuration, because of:', ...(conflict ? conflictLines(conflict) : [])].join('\n'),
    );
  } catch (error) {
    if (!(error instanceof CoomError && error.kind === 'limit')) throw error;
    printNote('note', 'there is no valid configuration; "coomkit explain" takes the time to find out why');
  }
}

function conclude({ status, limit, needs, isOptimal, isCutShort }: Verdict, output: Output): Exit {
  if (!isDocument(output)) print(isOptimal ? 'OPTIMUM FOUND' : CLOSING_LINES[status]);

  if (needs.length > 0) {
    printNote('error', `the user input has to set ${needs.join(', ')}`);
    return Exit.badInput;
  }
  if (status === 'impossible' || !isCutShort) return EXIT_BY_STATUS[status];
  printNote('note', limit ?? 'a limit was reached before the best configuration was proven');
  return Exit.limit;
}
