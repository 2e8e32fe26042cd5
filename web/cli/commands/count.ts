// `coomkit count`: the number of valid configurations.

import { type Command, Exit } from '../command.js';
import { openConfiguration, openModel, STATS, USER_INPUT } from '../open.js';
import { print } from '../terminal.js';

export const count: Command = {
  name: 'count',
  summary: 'Print the number of valid configurations',
  operands: ['MODEL...'],
  options: { ...USER_INPUT, ...STATS },

  async run(invocation) {
    const total = openConfiguration(invocation, await openModel(invocation)).count();
    print(invocation.flag('json') ? JSON.stringify({ count: String(total) }) : String(total));
    return Exit.yes;
  },
};
