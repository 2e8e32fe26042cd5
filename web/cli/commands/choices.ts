// `coomkit choices`: the view, as a table, as a feature tree or as JSON.

import type { Field, TreeNode, View } from '../../index.js';
import { type Command, EXIT_BY_STATUS, Exit } from '../command.js';
import { openConfiguration, openModel, STATS, USER_INPUT } from '../open.js';
import { columns, print, printNote } from '../terminal.js';
import { treeRows } from '../tree.js';

export const choices: Command = {
  name: 'choices',
  summary: 'Print what each field can still be',
  operands: ['MODEL...'],
  options: { ...USER_INPUT, ...STATS },

  async run(invocation) {
    const model = await openModel(invocation);
    const view = openConfiguration(invocation, model).view();
    print(invocation.flag('json') ? JSON.stringify(view) : describe(view, model.outline().tree));
    if (view.limit === undefined) return EXIT_BY_STATUS[view.status];
    printNote('note', view.limit);
    return Exit.limit;
  },
};

function describe({ status, fields, messages }: View, tree: TreeNode[] | undefined): string {
  if (status === 'impossible') return 'status: impossible';
  const cells = (field: Field) => [value(field), possibilities(field)];
  const rows = tree
    ? [['FEATURE', 'GROUP', 'VALUE', 'AVAILABLE'], ...treeRows(tree, fields, cells)]
    : [
        ['FIELD', 'PRESENCE', 'VALUE', 'AVAILABLE'],
        ...fields.map((field) => [field.path, field.presence, ...cells(field)]),
      ];
  const notes = messages.map(({ level, path, text }) => `${level}: ${path && `${path}: `}${text}`);
  return [columns(rows), '', ...notes, `status: ${status}`].join('\n');
}

function value({ kind, value, origin, removable }: Field): string {
  if (value === undefined || (kind === 'part' && !removable)) return '';
  return `${kind === 'reference' && typeof value === 'string' ? '-> ' : ''}${value} (${origin})`;
}

function possibilities({ kind, presence, available, min, max, unit, exact }: Field): string {
  if (presence === 'excluded' || kind === 'part') return '';
  const range = min !== undefined && min === max ? `${min}` : `${min ?? '*'}..${max ?? '*'}`;
  const words = kind === 'number' ? [range, unit ?? ''] : kind === 'reference' ? ['->', ...available] : available;
  return [...words, exact ? '' : '(or fewer)'].filter((word) => word !== '').join(' ');
}
