// What everything is called and how it looks: the model's outline and the presentation file, in one language.

import type { Field, Outline, Scalar } from '../api/types.js';
import { Columns } from './columns.js';
import { DEADLINE } from './deadline.js';
import { lowerFirst, readable } from './names.js';
import { Numerals } from './numerals.js';
import {
  type FieldPresentation,
  isLanguageTag,
  type OptionPresentation,
  type Presentation,
  pictureAddress,
} from './presentation.js';
import { BUILT_IN, ENGLISH, type Word } from './words.js';

export interface OptionLook extends Omit<OptionPresentation, 'surcharge'> {
  label: string;
  surcharge?: Scalar;
}

/** What a slot's name depends on. */
type Slot = Pick<Field, 'path' | 'name' | 'index' | 'typeName'> & Partial<Pick<Field, 'kind'>>;

/** The tag, and then its less specific forms: `de-AT`, `de`. */
function fallbacks(tag: string): string[] {
  const parts = tag.toLowerCase().split('-');
  return parts.map((_, dropped) => parts.slice(0, parts.length - dropped).join('-'));
}

function chooseLanguage(
  { language = 'en', translations = {} }: Presentation,
  asked: string | undefined,
  preferred: readonly string[],
): string {
  const offered = [...Object.keys(translations), language];
  const find = (tags: string[], among: string[]) =>
    tags
      .flatMap(fallbacks)
      .map(
        (tag) =>
          among.find((each) => each.toLowerCase() === tag) ?? among.find((each) => fallbacks(each).includes(tag)),
      )
      .find((found) => found);
  // The built-in words alone do not count for a visitor's language: they would stand among the model's foreign names.
  const forced = asked && find([asked], [...offered, ...Object.keys(BUILT_IN)]);
  return forced || (find([...preferred], offered) ?? language);
}

export class Wording {
  readonly presentation: Presentation;
  readonly language: string;
  readonly numerals: Numerals;
  readonly #words: Record<Word, string>;
  readonly #texts: Record<string, string> | undefined;
  /** By enumeration. */
  readonly #columns = new Map<string | undefined, Columns>();
  readonly #modelAddress: string | undefined;
  readonly #structures: Outline['structures'];
  readonly #readable = new Map<string, string>();

  /**
   * `lang` is the language that was asked for, if any, and `preferred` are the visitor's. The pictures that the model
   * names are relative to `modelAddress`, and are left out without one.
   */
  constructor(
    presentation: Presentation,
    outline: Outline | undefined,
    lang: string,
    preferred: readonly string[],
    modelAddress?: string,
  ) {
    const asked = isLanguageTag(lang) ? lang : undefined;
    this.presentation = presentation;
    this.language = chooseLanguage(presentation, asked, preferred);
    this.numerals = new Numerals(asked ?? preferred.find(isLanguageTag) ?? this.language, presentation.currency);
    const translation = presentation.translations?.[this.language];
    this.#words = { ...(BUILT_IN[fallbacks(this.language).at(-1) ?? ''] ?? ENGLISH), ...translation?.words };
    this.#texts = translation?.texts;
    this.#structures = outline?.structures ?? [];
    this.#modelAddress = modelAddress;
    for (const enumeration of outline?.enumerations ?? [])
      this.#columns.set(enumeration.name, new Columns(enumeration));
  }

  say(word: Word, values: Record<string, string> = {}): string {
    return this.#words[word].replace(/\{(\w+)\}/g, (placeholder, key) => values[key] ?? placeholder);
  }

  translate<Text extends string | undefined>(text: Text): Text | string {
    return text === undefined ? text : (this.#texts?.[text] ?? text);
  }

  inSentence(label: string): string {
    return this.language.startsWith('en') ? lowerFirst(label) : label;
  }

  look(field: Slot): FieldPresentation {
    const [ofType, own] = this.#entries(field);
    return { ...ofType, ...own };
  }

  /** The feature's name, without the number of the slot. */
  name(field: Slot): string {
    if (field.path === DEADLINE) return this.say('deadline');
    return this.translate(this.look(field).label ?? this.#read(field.name));
  }

  label(field: Slot): string {
    return field.index === undefined ? this.name(field) : `${this.name(field)} ${this.numerals.show(field.index + 1)}`;
  }

  /** The slots along a path, which neither the view nor the model need have. */
  slots(path: string): Slot[] {
    let [owner] = this.#structures;
    return path.split('.').map((step, at, steps) => {
      const [name = '', index] = step.split(/[[\]]/);
      const { kind, typeName } = owner?.features.find((feature) => feature.name === name) ?? {};
      owner = this.#structures.find((structure) => structure.name === typeName);
      return { path: steps.slice(0, at + 1).join('.'), name, index: index ? Number(index) : undefined, kind, typeName };
    });
  }

  /** A slot with the parts above it, but for the first `skipped`: "Carrier › Bag 2 › Material". */
  pathLabel(path: string, skipped = 0): string {
    return this.slots(path)
      .slice(skipped)
      .map((slot) => this.label(slot))
      .join(' › ');
  }

  /** The attributes of a choice's options. */
  columns(field: Field): Columns | undefined {
    return field.kind === 'choice' ? this.#columns.get(field.typeName) : undefined;
  }

  /** What the presentation file says of an option. It comes before the option's attributes. */
  given(field: Field, option: Scalar): OptionPresentation {
    const [ofType, own] = this.#entries(field);
    return { ...ofType?.options?.[String(option)], ...own?.options?.[String(option)] };
  }

  optionTexts(field: Field, option: Scalar): Pick<OptionLook, 'label' | 'description'> {
    if (field.kind === 'reference' && typeof option === 'string') return { label: this.pathLabel(option) };
    const given = this.given(field, option);
    const columns = this.columns(field);
    const label =
      given.label ??
      columns?.look('label', option) ??
      (typeof option === 'boolean' ? this.say(option ? 'yes' : 'no') : this.#read(String(option)));
    const description = given.description ?? columns?.look('description', option);
    return { label: this.translate(label), description: this.translate(description) };
  }

  option(field: Field, option: Scalar): OptionLook {
    const texts = this.optionTexts(field, option);
    if (field.kind === 'reference' && typeof option === 'string') return texts;
    const key = String(option);
    const columns = this.columns(field);
    const surcharge =
      option === true ? this.look(field).surcharge : columns?.value(columns.fact(this.presentation.surcharge), option);
    const address = columns?.look('image', option);
    const image = address && this.#modelAddress && pictureAddress(address, this.#modelAddress);
    const isColour =
      /colou?r|paint/i.test(field.name) && /^[a-z]+$/i.test(key) && globalThis.CSS?.supports('color', key);
    return { swatch: isColour ? key : undefined, surcharge, image, ...this.given(field, option), ...texts };
  }

  /** The name of an option's attribute. */
  factName(name: string): string {
    return this.translate(this.#read(name));
  }

  /** The value of an option's attribute that is no number. */
  fact(value: Scalar): string {
    return typeof value === 'boolean' ? this.say(value ? 'yes' : 'no') : this.translate(String(value));
  }

  /** The value of an option's attribute that is a number. */
  amount(value: Scalar, unit: string | undefined): string {
    if (unit === undefined) return this.numerals.show(value);
    if (unit === this.presentation.currency) return this.numerals.money(value);
    return `${this.numerals.show(value)}\u00a0${this.translate(unit)}`;
  }

  /** Of a time, it is in the grammatical number that `value` takes. */
  unit(field: Field, value: Scalar = 10): string | undefined {
    const { timeUnit: unit } = this.presentation;
    if (field.role === 'time' && unit) {
      if (!/^(second|minute|hour|day|week|month|year)$/.test(unit)) return this.translate(unit);
      const format = new Intl.NumberFormat(this.language, { style: 'unit', unit, unitDisplay: 'long' });
      return format.formatToParts(Number(value)).find(({ type }) => type === 'unit')?.value;
    }
    return this.translate(this.look(field).unit ?? field.unit);
  }

  value(field: Field, value: Scalar): string {
    if (field.kind === 'text') return String(value);
    if (field.kind !== 'number' || typeof value === 'boolean') return this.option(field, value).label;
    const { currency, price } = this.presentation;
    const unit = this.unit(field, value);
    if (currency && (unit === currency || field.path === price)) return this.numerals.money(value);
    return unit ? `${this.numerals.show(value)} ${unit}` : this.numerals.show(value);
  }

  range(field: Field): string {
    const [min, max] = [field.min, field.max].map((bound) => (bound === undefined ? '' : this.value(field, bound)));
    if (!min) return max ? this.say('atMost', { max }) : '';
    if (!max) return this.say('atLeast', { min });
    if (min === max) return min;
    // A unit that follows the numbers is said once.
    const bare = this.numerals.show(field.min as Scalar);
    return this.say('range', { min: min.startsWith(bare) ? bare : min, max });
  }

  surcharge(amount: Scalar | undefined): string {
    if (amount === undefined || Number.isNaN(Number(amount))) return '';
    return Number(amount) === 0 ? this.say('included') : this.numerals.money(amount, 'exceptZero');
  }

  /** A reference is no instance of its target's type, and does not take that type's look. */
  #entries({ path, kind, typeName }: Slot): (FieldPresentation | undefined)[] {
    const { fields, types } = this.presentation;
    return [
      typeName === undefined || kind === 'reference' ? undefined : types?.[typeName],
      fields?.[path.replace(/\[\d+\]/g, '')],
    ];
  }

  #read(name: string): string {
    const label = this.#readable.get(name) ?? readable(name);
    this.#readable.set(name, label);
    return label;
  }
}
