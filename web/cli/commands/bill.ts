// `coomkit bill`: the bill of materials of some decisions, after some changes to them.

import { type Bill, type BillOptions, type Configuration, CoomError, type Outcome } from '../../index.js';
import { type Command, EXIT_BY_STATUS, Exit, type Invocation, UsageError } from '../command.js';
import { conflictLines } from '../conflict.js';
import { readJson } from '../files.js';
import { openConfiguration, openModel, USER_INPUT } from '../open.js';
import { columns, print, printNote } from '../terminal.js';

export const bill: Command = {
  name: 'bill',
  summary: 'Print the bill of materials',
  operands: ['MODEL...'],
  options: {
    ...USER_INPUT,
    saved: { value: 'FILE', help: 'Start from this saved configuration, or from the decisions in this bill' },
    apply: {
      value: 'FILE',
      isSingle: true,
      help: 'Take this JSON list of { path, action, value }: all of them, or none',
    },
    remove: { value: 'PATH', isSingle: true, help: 'Then empty this slot, and move the later ones up' },
    complete: { help: 'Fill in what is open with the best completion' },
    presentation: { short: 'p', value: 'FILE', help: 'Take the price, the sections and the labels from this file' },
    language: { value: 'TAG', help: 'The language of the texts and numbers' },
    csv: { help: 'Print CSV' },
  },

  async run(invocation) {
    if (invocation.flag('csv') && invocation.flag('json')) throw new UsageError('give --csv or --json, not both');
    const configuration = openConfiguration(invocation, await openModel(invocation));
    const refusal = change(invocation, configuration);
    if (refusal !== undefined) return refusal;
    configuration.setTimeLimit(invocation.secondsLeft());
    const completion = invocation.flag('complete') ? configuration.complete() : undefined;
    const { status, limit } = completion ?? configuration.view();
    if (status !== 'possible') {
      printNote('error', limit ?? 'there is no valid configuration; "coomkit explain" says why');
      return EXIT_BY_STATUS[status];
    }
    const presentation = invocation.text('presentation');
    const options: BillOptions = {
      presentation: presentation === undefined ? undefined : readJson(presentation),
      suggestions: completion?.values,
      language: invocation.text('language'),
    };
    if (invocation.flag('csv')) print(configuration.billAsCsv(options).replace(/\n$/, ''));
    else
      print(invocation.flag('json') ? JSON.stringify(configuration.bill(options)) : table(configuration.bill(options)));
    return Exit.yes;
  },
};

/** Makes the changes that the options ask for. Returns the exit status if one of them is refused. */
function change(invocation: Invocation, configuration: Configuration): Exit | undefined {
  const [saved, edits, path] = ['saved', 'apply', 'remove'].map(invocation.text);
  if (saved !== undefined) {
    if (invocation.text('user-input') !== undefined)
      throw new CoomError('input', 'give --saved or --user-input, not both');
    const file = readJson<{ saved?: Bill['saved'] } & Bill['saved']>(saved);
    const dropped = configuration.adopt(file?.saved ?? file);
    for (const { path, reason } of dropped) printNote('error', `the saved decision on ${path} is left out: ${reason}`);
    if (dropped.length > 0) return Exit.no;
  }
  const applied = edits === undefined ? undefined : refusalOf(configuration.apply(readJson(edits)));
  return applied ?? (path === undefined ? undefined : refusalOf(configuration.remove(path)));
}

function refusalOf({ ok, status = 'unknown', limit, conflict }: Outcome): Exit | undefined {
  if (ok) return undefined;
  printNote(
    'error',
    conflict
      ? ['the change is refused, because of:', ...conflictLines(conflict)].join('\n')
      : (limit ?? 'the change is refused'),
  );
  return EXIT_BY_STATUS[status];
}

function table({ lines, totals, price, items = [], complete }: Bill): string {
  const rows = lines.map(({ quantity, label, text }) => [`${quantity > 1 ? `${quantity} × ` : ''}${label}`, text]);
  const figures = [...totals, ...(price ? [price] : [])].map(({ label, text }) => [label, text]);
  const parts = items.map(({ number, quantity, price }) => [`${quantity} × ${number}`, String(price ?? '')]);
  return `${columns([...rows, ...figures])}${parts.length > 0 ? `\n\n${columns(parts)}` : ''}${complete ? '' : '\nSome choices are still open; --complete fills them in.'}`;
}
