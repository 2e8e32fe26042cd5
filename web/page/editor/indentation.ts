// A new line is indented like the one before, and one step more after an opening brace.

import { indentService } from '@codemirror/language';

export const indentation = indentService.of((context, position) => {
  const line = context.lineAt(position);
  if (line.from === 0) return 0;
  // At a line break that is being typed, the line before ends at the position itself.
  const before = context.lineAt(line.from === context.simulatedBreak ? line.from : line.from - 1, -1);
  const steps = Number(before.text.trimEnd().endsWith('{')) - Number(/^\s*\}/.test(context.textAfterPos(position)));
  return Math.max(0, context.countColumn(before.text, before.text.search(/\S|$/)) + steps * context.unit);
});
