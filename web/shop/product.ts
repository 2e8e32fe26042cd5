// The product on the screen. The engine says which fields stand where, by their places in the view
// (`crates/shop/src/form.rs`). This looks the fields up, and gives the sections their words.

import type { Decision, Field, Form, FormEntry, FormLine, FormSection, Origin, Scalar } from '../generated/types.js';
import { DEADLINE, TIME } from './deadline.js';
import type { Wording } from './wording.js';

/** The values of a whole product, by path. They stand in for what the buyer has left open, but are no decisions. */
export type Suggestions = Map<string, Scalar>;

/** What a product is made from. */
export interface Snapshot {
  fields: Field[];
  form: Form;
  decisions: Decision[];
  suggestions?: Suggestions;
}

/** A field with the value that is shown for it. */
export interface Shown {
  field: Field;
  /** The field's own, or the one that completes it. */
  value: Scalar | undefined;
  origin: Origin | undefined;
}

export interface Entry extends Shown {
  /** False for the first empty slot of a feature, which is shown so that it can be filled. */
  isPresent: boolean;
  /** How many slots of its feature are filled. */
  filled: number;
  canRemove: boolean;
  depth: number;
}

export interface Section {
  label?: string;
  description?: string;
  /** The entries of the schedule start with the deadline. */
  isSchedule: boolean;
  entries: Entry[];
  lines: FormLine[];
}

export interface Product extends Pick<Form, 'settled' | 'questions' | 'isComplete'> {
  snapshot: Snapshot;
  /** All fields by path, the hidden ones too. */
  fields: Map<string, Field>;
  sections: Section[];
  price: Shown | undefined;
  totals: Shown[];
  valueAt(path: string): Scalar | undefined;
}

export function shownAt(place: number, { fields, suggestions }: Snapshot): Shown {
  const field = fields[place] as Field;
  const value = suggestions ? suggestions.get(field.path) : field.value;
  return { field, value, origin: value === undefined ? undefined : value === field.value ? field.origin : 'completed' };
}

function entryOf([place, depth, filled, isPresent, canRemove, isHeading]: FormEntry, snapshot: Snapshot): Entry {
  const { field, value, origin } = shownAt(place, snapshot);
  return {
    field: isHeading ? { ...field, removable: false } : field,
    value,
    origin,
    isPresent,
    filled,
    canRemove,
    depth,
  };
}

function deadlineEntry({ decisions }: Snapshot): Entry {
  const value = decisions.find(({ path }) => path === DEADLINE)?.value;
  const field = { ...TIME, path: DEADLINE, decided: value !== undefined };
  return {
    field,
    value,
    origin: field.decided ? 'user' : undefined,
    isPresent: true,
    filled: 1,
    canRemove: false,
    depth: 0,
  };
}

function sectionOf({ heading, entries: packed, lines }: FormSection, snapshot: Snapshot, wording: Wording): Section {
  const entries = packed.map((entry) => entryOf(entry, snapshot));
  const section = { isSchedule: heading === 'schedule', entries, lines };
  const { groups = [] } = wording.presentation;
  if (heading === 'schedule')
    return { ...section, label: wording.say('schedule'), entries: [deadlineEntry(snapshot), ...entries] };
  if (heading === 'feature') return { ...section, label: wording.label((entries[0] as Entry).field) };
  if (heading !== 'rest') {
    const { label, description } = groups[heading.group] ?? {};
    return { ...section, label: wording.translate(label), description: wording.translate(description) };
  }
  if (groups.length > 0) return { ...section, label: wording.say('otherSection') };
  return { ...section, label: snapshot.form.sections.length > 1 ? wording.say('product') : undefined };
}

export function productOf(snapshot: Snapshot, wording: Wording): Product {
  const { form, suggestions } = snapshot;
  const sections = form.sections.map((section) => sectionOf(section, snapshot, wording));
  const fields = new Map<string, Field>();
  for (const field of snapshot.fields) fields.set(field.path, field);
  const deadline = sections.find(({ isSchedule }) => isSchedule)?.entries[0];
  if (deadline) fields.set(DEADLINE, deadline.field);
  return {
    snapshot,
    fields,
    sections,
    price: form.price === null ? undefined : shownAt(form.price, snapshot),
    totals: form.totals.map((place) => shownAt(place, snapshot)),
    settled: form.settled,
    questions: form.questions,
    isComplete: form.isComplete,
    valueAt: (path) => (suggestions ? suggestions.get(path) : fields.get(path)?.value),
  };
}

/** A field with the parts above it: "Carrier › Bag 2 › Material". */
export function trail(path: string, { fields }: Product, wording: Wording): string {
  const field = fields.get(path);
  if (!field) return wording.pathLabel(path);
  const labels = [];
  for (let step: Field | undefined = field; step; step = fields.get(step.parent ?? ''))
    labels.push(wording.label(step));
  return labels.reverse().join(' › ');
}
