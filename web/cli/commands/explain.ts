// `coomkit explain`: why a value is impossible or forced, or why there is no configuration.

import type { Configuration } from '../../index.js';
import { type Command, Exit } from '../command.js';
import { conflictLines } from '../conflict.js';
import { openConfiguration, openModel, STATS, USER_INPUT } from '../open.js';
import { print } from '../terminal.js';

export const explain: Command = {
  name: 'explain',
  summary: 'Print why a value is impossible or forced, or why there is no configuration',
  operands: ['MODEL...', '[PATH]', '[VALUE]'],
  options: { ...USER_INPUT, ...STATS },

  async run(invocation) {
    const [path, value] = invocation.operands;
    const configuration = openConfiguration(invocation, await openModel(invocation));
    const conflict = configuration.explain(path, value);
    configuration.setTimeLimit(invocation.secondsLeft());
    if (invocation.flag('json')) print(JSON.stringify(conflict));
    else if (conflict) print([`${subject(configuration, path, value)}, because of:`, ...reasons()].join('\n'));
    else if (path === undefined) print('There is nothing to explain: the model has a valid configuration.');
    else
      print(
        `There is nothing to explain: ${path} ${value === undefined ? 'is not forced' : `can be ${value}, but need not`}.`,
      );
    return conflict ? Exit.yes : Exit.no;

    function reasons(): string[] {
      const lines = conflict ? conflictLines(conflict) : [];
      return lines.length > 0 ? lines : ["  the product's structure"];
    }
  },
};

function subject(configuration: Configuration, path: string | undefined, value: string | undefined): string {
  if (path !== undefined && value !== undefined) {
    return `${path} ${configuration.set(path, value).ok ? 'must' : 'cannot'} be ${value}`;
  }
  if (path === undefined || configuration.view().status === 'impossible') return 'There is no valid configuration';
  const field = configuration.field(path);
  if (field.kind !== 'part' && (field.origin === 'forced' || field.decided)) return `${path} must be ${field.value}`;
  return `${path} ${field.presence === 'excluded' ? 'cannot' : 'must'} exist`;
}
