// `coomkit eval`: the value of a pvSCL expression, on its own or in a configuration.

import { load, type Model } from '../../index.js';
import { type Command, Exit, type Invocation, UsageError } from '../command.js';
import { filesRead } from '../files.js';
import { openConfiguration, openModel, STATS, USER_INPUT } from '../open.js';
import { print, printNote } from '../terminal.js';

export const evaluation: Command = {
  name: 'eval',
  summary: 'Print the value of a pvSCL expression',
  operands: ['EXPRESSION', '[MODEL...]'],
  options: {
    ...USER_INPUT,
    ...STATS,
    partial: { help: 'Leave undecided what is undecided, so that the value may be "open"' },
  },

  async run(invocation) {
    const [expression = ''] = invocation.operands;
    const configuration = openConfiguration(invocation, await modelOf(invocation));
    // Diagnostics give the expression this name, and quote it as they do a file.
    filesRead.set('expression', Buffer.from(expression));
    const result = configuration.evaluate(expression, { partial: invocation.flag('partial') });
    for (const { level, text } of result.messages) {
      printNote(level === 'error' ? 'error' : level === 'warn' ? 'warning' : 'note', text);
    }
    print(invocation.flag('json') ? JSON.stringify(result) : result.text);
    return Exit.yes;
  },
};

async function modelOf(invocation: Invocation): Promise<Model> {
  if (invocation.models.length > 0) return openModel(invocation);
  if (invocation.text('user-input') !== undefined) {
    throw new UsageError('a user input needs a model; see "coomkit eval --help"');
  }
  // The free `evaluate` does the same, but takes no time limit.
  return load('product {}', { name: 'product.coom' });
}
