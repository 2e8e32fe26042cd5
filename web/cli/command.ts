// What a command is, the options that all of them have, and their help.

import { parseArgs } from 'node:util';
import type { Status } from '../index.js';
import { divideOperands, takeExpression } from './operands.js';
import { columns } from './terminal.js';

export const Exit = { yes: 0, no: 1, badInput: 2, limit: 3 } as const;
export type Exit = (typeof Exit)[keyof typeof Exit];

export const EXIT_BY_STATUS: Record<Status, Exit> = { possible: Exit.yes, impossible: Exit.no, unknown: Exit.limit };

export class UsageError extends Error {}

export interface Option {
  short?: string;
  /** What the help calls its value, or the values that it may have. A flag has none. */
  value?: string | string[];
  /** Whether it is an error to give it twice. Otherwise the last value counts. */
  isSingle?: boolean;
  help: string;
}

export interface Command {
  name: string;
  summary: string;
  /** As in the usage line: an optional one in brackets. `MODEL...` is one file or several. */
  operands: string[];
  options: Record<string, Option>;
  run(invocation: Invocation): Promise<Exit>;
}

export interface Invocation {
  models: string[];
  /** Those that are no model files. */
  operands: string[];
  flag(name: string): boolean;
  text(name: string): string | undefined;
  /** What is left of `--time-limit`, which counts from the start of the process. */
  secondsLeft(): number | undefined;
}

const SHARED_OPTIONS: Record<string, Option> = {
  json: { help: 'Print JSON' },
  'time-limit': { value: 'SECONDS', help: 'Stop after this long, with exit status 3 (0: no limit)' },
};

const MODEL_OPTIONS: Record<string, Option> = {
  dialect: { value: ['standard', 'suite'], help: "Read this dialect, whatever the file's name" },
  strict: { help: "Make errors of the suite dialect's warnings about unknown names" },
};

const isModel = (operand: string) => operand.includes('MODEL');

function optionsOf({ operands, options }: Command): [string, Option][] {
  const help: Option = { short: 'h', help: 'Print this help' };
  return Object.entries({ ...options, ...SHARED_OPTIONS, ...(operands.some(isModel) && MODEL_OPTIONS), help });
}

export function commandHelp(command: Command): string {
  const { name, summary, operands } = command;
  const rows = optionsOf(command).map(([long, { short, value = [], help }]) => [
    `  ${short ? `-${short},` : '   '} --${long} ${[value].flat().join('|')}`,
    help,
  ]);
  return `Usage: coomkit ${name} ${operands.join(' ')} [OPTIONS]\n\n${summary}.\n\nOptions:\n${columns(rows)}`;
}

export function parseArguments(command: Command, args: string[]): Invocation {
  const misuse = (problem: string) => new UsageError(`${problem}; see "coomkit ${command.name} --help"`);
  const options = new Map(optionsOf(command));
  const grammar = [...options].map(
    ([long, { short, value }]) => [long, { type: value ? 'string' : 'boolean', ...(short && { short }) }] as const,
  );
  const { expression, others } =
    command.operands[0] === 'EXPRESSION' ? takeExpression(args, options) : { others: args };
  // Not strict, because Node's own messages are about its parser rather than about this program.
  const { values, positionals, tokens } = parseArgs({
    args: others,
    options: Object.fromEntries(grammar),
    strict: false,
    tokens: true,
  });

  for (const token of tokens) {
    if (token.kind !== 'option') continue;
    const option = options.get(token.name);
    if (!option) throw misuse(`there is no option ${token.rawName}`);
    if (!option.value && token.value !== undefined) throw misuse(`${token.rawName} takes no value`);
    if (option.value && token.value === undefined) throw misuse(`${token.rawName} needs a value`);
    if (option.isSingle && token.value !== values[token.name]) throw misuse(`${token.rawName} can be given only once`);
    if (Array.isArray(option.value) && !option.value.includes(token.value ?? '')) {
      throw misuse(`${token.rawName} is one of ${option.value.join(', ')}, not "${token.value}"`);
    }
  }
  const given = expression === undefined ? positionals : [expression, ...positionals];
  const place = command.operands.findIndex(isModel);
  const { models, operands } = place < 0 ? { models: [], operands: given } : divideOperands(given, place);
  const missing = command.operands[given.length]?.replace('...', '');
  const surplus = operands[command.operands.filter((operand) => !isModel(operand)).length];
  const variant = given.slice(place).find((name) => /\.vdm$/i.test(name));
  if (variant !== undefined && options.has('user-input')) throw misuse(`${variant} is a variant, which goes after -u`);
  if (missing && !missing.startsWith('[') && !values.help) throw misuse(`${missing} is missing`);
  if (surplus !== undefined) throw misuse(`"${surplus}" is one argument too many`);
  const limit = Number(values['time-limit'] ?? 0);
  if (!(limit >= 0)) throw misuse(`--time-limit is a number of seconds, not "${values['time-limit']}"`);

  return {
    models,
    operands,
    flag: (name) => values[name] === true,
    text: (name) => values[name] as string | undefined,
    secondsLeft: () => (limit > 0 ? Math.max(0, limit - process.uptime()) : undefined),
  };
}
