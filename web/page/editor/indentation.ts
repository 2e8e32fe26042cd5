// A new line is indented like the one before, and one step more after an opening brace.

import { indentService } from '@codemirror/language';

export const indentation = indentService.of((context, position) => {
  const { doc } = context.state;
  // At a line break that is being typed, the line before ends at the position itself.
  const end = position === context.simulatedBreak ? position : doc.lineAt(position).from - 1;
  if (end < 0) return 0;
  const before = doc.sliceString(doc.lineAt(end).from, end);
  const steps = Number(before.trimEnd().endsWith('{')) - Number(/^\s*\}/.test(context.textAfterPos(position)));
  return Math.max(0, context.countColumn(before, before.search(/\S|$/)) + steps * context.unit);
});
