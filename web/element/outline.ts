// Which fields a buyer sees, and in which state: the flat view as a tree of the parts that are there.

import type { Field, Origin, Scalar, View } from '../api/types.js';
import { fieldLabel } from './wording.js';

export interface Entry {
  field: Field;
  /** The field's own, or the one that completes it. */
  value: Scalar | undefined;
  origin: Origin | undefined;
  /** False for the first empty slot of a feature, which is shown so that it can be filled. */
  isPresent: boolean;
  /** Slots fill without gaps, so only the last that is filled can be emptied. */
  isLast: boolean;
  parent: Entry | undefined;
}

export interface Branch {
  entry: Entry;
  children: Branch[];
}

type Completion = Map<string, Scalar> | undefined;

function isPresent({ path, removable, presence, value, kind }: Field, completion: Completion): boolean {
  if (!removable) return true;
  if (completion) return completion.has(path);
  return presence === 'required' || (kind === 'part' && value === true);
}

/** The visible fields in the order of the model. */
export function entriesOf({ fields }: View, completion: Completion): Entry[] {
  const entries: Entry[] = [];
  const parts = new Map<string, Entry>();
  const latestSlots = new Map<string, Entry>();
  for (const field of fields) {
    const parent = field.parent === undefined ? undefined : parts.get(field.parent);
    if (field.hidden || (field.parent !== undefined && !parent)) continue;

    const feature = `${field.parent} ${field.name}`;
    const previous = field.index ? latestSlots.get(feature) : undefined;
    if (previous && !previous.isPresent) continue;

    const value = completion ? completion.get(field.path) : field.value;
    const origin = value === undefined ? undefined : value === field.value ? field.origin : 'completed';
    const entry = { field, value, origin, isPresent: isPresent(field, completion), isLast: true, parent };
    if (previous && entry.isPresent) previous.isLast = false;
    if (field.index !== undefined) latestSlots.set(feature, entry);
    if (field.kind === 'part' && entry.isPresent) parts.set(field.path, entry);
    entries.push(entry);
  }
  return entries;
}

/** With the parts above it: "Carrier › Bag 2 › Material". */
export function trail({ field, parent }: Entry): string {
  return parent ? `${trail(parent)} › ${fieldLabel(field)}` : fieldLabel(field);
}

export function matching(entries: Entry[], query: string): Entry[] {
  const words = query.toLowerCase().match(/\S+/g);
  if (!words) return entries;
  return entries.filter((entry) => {
    const text = `${trail(entry)} ${entry.field.path}`.toLowerCase();
    return words.every((word) => text.includes(word));
  });
}

/** The entries under their parts, whether or not those are among them. */
export function treeOf(entries: Entry[]): Branch[] {
  const top: Branch[] = [];
  const branches = new Map<Entry, Branch>();
  const place = (entry: Entry): Branch => {
    const known = branches.get(entry);
    if (known) return known;
    const branch = { entry, children: [] };
    (entry.parent ? place(entry.parent).children : top).push(branch);
    branches.set(entry, branch);
    return branch;
  };
  entries.forEach(place);
  return top;
}
