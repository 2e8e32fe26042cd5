// Numbers as a locale writes them. They pass as decimal text in both directions, since a double would lose digits.

import type { Scalar } from '../api/types.js';

type Exact = Intl.StringNumericLiteral;

export class Numerals {
  readonly decimalMark: string;
  readonly #locale: string;
  readonly #currency: string | undefined;
  readonly #groupMark: string;
  readonly #digits: string[];
  readonly #formats = new Map<string, Intl.NumberFormat>();

  constructor(locale: string, currency: string | undefined) {
    this.#locale = locale;
    this.#currency = currency;
    const parts = this.#format({}).formatToParts(1234567.5);
    this.decimalMark = parts.find(({ type }) => type === 'decimal')?.value ?? '.';
    this.#groupMark = parts.find(({ type }) => type === 'group')?.value ?? ',';
    this.#digits = Array.from({ length: 10 }, (_, digit) => this.#format({}).format(digit));
  }

  show(number: Scalar): string {
    return this.#format({ maximumFractionDigits: 20 }).format(String(number) as Exact);
  }

  /** Without grouping, as it stands in a box to be edited. */
  editable(number: Scalar): string {
    return this.#format({ maximumFractionDigits: 20, useGrouping: false }).format(String(number) as Exact);
  }

  money(amount: Scalar, signDisplay: 'auto' | 'exceptZero' = 'auto'): string {
    const currency = this.#currency;
    const whole = Number.isInteger(Number(amount)) ? { minimumFractionDigits: 0 } : {};
    const options: Intl.NumberFormatOptions = currency ? { style: 'currency', currency, ...whole } : {};
    return this.#format({ ...options, signDisplay }).format(String(amount) as Exact);
  }

  /** Exact while that can be read at a glance; then "3.2 billion", and "4.1 × 10²³". */
  count(count: bigint): string {
    if (count < 10n ** 6n) return this.#format({}).format(count);
    if (count < 10n ** 15n) return this.#format({ notation: 'compact', compactDisplay: 'long' }).format(count);
    const digits = String(count);
    const exponent = [...String(digits.length - 1)].map((digit) => '⁰¹²³⁴⁵⁶⁷⁸⁹'[Number(digit)]).join('');
    return `${this.show(`${digits[0]}.${digits[1]}`)} × 10${exponent}`;
  }

  /**
   * What was typed, as a plain decimal. The grouping mark groups only where it stands as one would. Elsewhere it is
   * a decimal mark, because a phone's keypad may offer no other.
   */
  read(typed: string): string | undefined {
    let text = typed.replace(/[\s\p{Cf}'’]/gu, '').replace('−', '-');
    for (const [digit, native] of this.#digits.entries()) text = text.replaceAll(native, String(digit));
    const [whole = '', ...fraction] = text.split(this.decimalMark);
    const isGrouped = /^[-+]?[1-9]\d{0,2}(_\d{2,3})*_\d{3}$/.test(whole.replaceAll(this.#groupMark, '_'));
    const plain = [isGrouped ? whole.replaceAll(this.#groupMark, '') : whole.replace(',', '.'), ...fraction].join('.');
    const [, sign, integer, decimals] = /^([-+]?)(?=\.?\d)(\d*)(?:\.(\d*?)0*)?$/.exec(plain) ?? [];
    if (sign === undefined) return undefined;
    return `${sign === '-' ? '-' : ''}${integer || '0'}${decimals ? `.${decimals}` : ''}`;
  }

  #format(options: Intl.NumberFormatOptions): Intl.NumberFormat {
    const key = JSON.stringify(options);
    const format = this.#formats.get(key) ?? new Intl.NumberFormat(this.#locale, options);
    this.#formats.set(key, format);
    return format;
  }
}
