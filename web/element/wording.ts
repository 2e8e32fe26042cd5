// A model's names and numbers as a buyer reads them.

import type { Field, Scalar } from '../api/types.js';

/** `frontWheel` and `front_wheel` read "Front wheel". Abbreviations and codes, as `LED` and `W14`, stay as they are. */
export function readable(name: string): string {
  const words = name
    .replace(/(\p{Ll})(\p{Lu})|(\p{Lu})(\p{Lu}\p{Ll}{2})|(\p{Ll}{2})(\d)/gu, '$1$3$5 $2$4$6')
    .split(/[_\s]+/)
    .filter((word) => word !== '');
  const lowered = words.map((word) => (/^\p{Lu}\p{Ll}+$/u.test(word) ? word.toLowerCase() : word));
  return lowered.join(' ').replace(/^./u, (first) => first.toUpperCase()) || name;
}

export function fieldLabel({ name, index }: Field): string {
  return index === undefined ? readable(name) : `${readable(name)} ${index + 1}`;
}

/** For the middle of a sentence. */
export function lowerFirst(label: string): string {
  return label.replace(/^\p{Lu}(?=\p{Ll})/u, (first) => first.toLowerCase());
}

/** A number that came as text has more digits than a double, and is shown as it is. */
export function numberLabel(number: Scalar): string {
  return typeof number === 'number' ? number.toLocaleString('en', { maximumFractionDigits: 20 }) : String(number);
}

export function valueLabel({ kind, unit }: Field, value: Scalar): string {
  if (typeof value === 'boolean') return value ? 'Yes' : 'No';
  if (kind === 'number') return unit ? `${numberLabel(value)} ${unit}` : numberLabel(value);
  return kind === 'choice' ? readable(String(value)) : String(value);
}

export function rangeLabel(field: Field): string {
  const { min, max } = field;
  if (min === undefined) return max === undefined ? '' : `Up to ${valueLabel(field, max)}`;
  if (max === undefined) return `At least ${valueLabel(field, min)}`;
  return min === max ? `Only ${valueLabel(field, min)}` : `${numberLabel(min)} to ${valueLabel(field, max)}`;
}
