#!/usr/bin/env node
// Picks the command, and turns whatever goes wrong into a message and an exit status.

import { readFileSync } from 'node:fs';
import { CoomError } from '../index.js';
import { type Command, commandHelp, Exit, parseArguments, UsageError } from './command.js';
import { bill } from './commands/bill.js';
import { check } from './commands/check.js';
import { choices } from './commands/choices.js';
import { convert } from './commands/convert.js';
import { count } from './commands/count.js';
import { evaluation } from './commands/eval.js';
import { explain } from './commands/explain.js';
import { express } from './commands/express.js';
import { site } from './commands/site.js';
import { solve } from './commands/solve.js';
import { test } from './commands/test.js';
import { printDiagnostics } from './diagnostics.js';
import { columns, print, printNote } from './terminal.js';

const commands: Command[] = [solve, choices, explain, count, bill, evaluation, check, test, convert, express, site];

function help(): string {
  return `Usage: coomkit COMMAND [OPTIONS]

Commands:
${columns(commands.map(({ name, summary }) => [`  ${name}`, summary]))}

"coomkit COMMAND --help" lists a command's options, and "coomkit --version" prints the version.
Exit status: 0 yes, 1 no, 2 bad input or usage, 3 a limit was reached.`;
}

function answer(text: string): Exit {
  print(text);
  return Exit.yes;
}

async function dispatch([name, ...rest]: string[]): Promise<Exit> {
  if (name === 'help' && commands.some((command) => command.name === rest[0])) return dispatch([...rest, '--help']);
  if (name === '--help' || name === '-h' || name === 'help') return answer(help());
  if (name === '--version' || name === '-v') {
    return answer(JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8')).version);
  }
  const command = commands.find((candidate) => candidate.name === name);
  if (!command) throw new UsageError(`${name ? `there is no command "${name}"` : 'a command is missing'}\n\n${help()}`);
  const invocation = parseArguments(command, rest);
  return invocation.flag('help') ? answer(commandHelp(command)) : command.run(invocation);
}

function report(error: unknown): Exit {
  if (error instanceof CoomError && error.diagnostics.length > 0) printDiagnostics(error.diagnostics);
  else printNote('error', error instanceof Error ? error.message : String(error));
  return error instanceof CoomError && error.kind === 'limit' ? Exit.limit : Exit.badInput;
}

process.exitCode = await dispatch(process.argv.slice(2)).catch(report);
