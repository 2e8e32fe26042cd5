// Tells the operands apart: model files from what follows them, and an expression from the options around it.

import { existsSync } from 'node:fs';
import { isDataFile } from '../api/data-files.js';
import { needsFullReader } from '../worker/edition.js';

/** `engine.model` may as well be a field's path. */
function isModelFile(name: string): boolean {
  return (
    needsFullReader(name) || isDataFile(name) || /\.coom$/i.test(name) || (/\.model$/i.test(name) && existsSync(name))
  );
}

/** The operand at `place` is a model file whatever its name. Those after it are, for as long as their names say so. */
export function divideOperands(given: string[], place: number): { models: string[]; operands: string[] } {
  const other = given.findIndex((name, at) => at > place && !isModelFile(name));
  const end = other < 0 ? given.length : other;
  return { models: given.slice(place, end), operands: [...given.slice(0, place), ...given.slice(end)] };
}

/** The first argument that is neither an option nor its value. It may begin with a minus sign, as `-1` and `-a->b` do. */
export function takeExpression(
  args: string[],
  options: Map<string, { short?: string; value?: unknown }>,
): { expression?: string; others: string[] } {
  let isValue = false;
  for (const [at, argument] of args.entries()) {
    if (isValue) isValue = false;
    else if (argument === '--') break;
    else {
      const known = [...options].find(
        ([long, { short }]) => argument === `--${long}` || (short && argument === `-${short}`),
      );
      const isOption = known !== undefined || /^--[a-z][a-z-]*(=|$)/.test(argument);
      if (!isOption) return { expression: argument, others: args.toSpliced(at, 1) };
      isValue = known?.[1].value !== undefined;
    }
  }
  return { others: args };
}
