// The formal model: parts and attributes under explicit tables, given and returned as plain data.

import type * as wasm from '../generated/coomkit.js';
import { asLimit, asSeconds } from './arguments.js';
import { callEngine, Handle, startEngine } from './engine.js';
import type { Status } from './types.js';

/** A number is an integer of 32 bits, as in clingo. */
export type FormalValue = string | number;

/** In any order. The root is called `'root'`, and is the `parent` or `reference` where none is given. */
export interface FormalDefinition {
  parts?: { name: string; parent?: string }[];
  attributes?: { name: string; parent?: string; domain: FormalValue[] }[];
  /** In a tuple, `null` is *undefined*. For a part, any other value means that it is included. */
  tables?: { name: string; scope: string[]; tuples: (FormalValue | null)[][] }[];
  /** Where the reference is included, the number of included parts of the group is one of the sizes. */
  cardinalities?: { name: string; reference?: string; group: string[]; sizes: number[] }[];
}

export interface Instantiation {
  /** Parts, attributes and `'root'`. */
  included: string[];
  /** By attribute. One that is missing is *undefined*. */
  values: Record<string, FormalValue>;
}

export interface FormalViolation {
  /** `'structure'` is a condition of well-formedness. */
  kind: 'structure' | 'table' | 'cardinality';
  /** Of the object or the constraint. */
  name: string;
  message: string;
}

export interface FormalVerdict {
  wellFormed: boolean;
  /** Whether it is well-formed and satisfies all constraints. */
  valid: boolean;
  violations: FormalViolation[];
}

export interface FormalSearchOptions {
  /** How many at most: 10 unless given, and `Infinity` for all. */
  limit?: number;
  /** In seconds. */
  timeLimit?: number;
}

export interface FormalSearch {
  status: Status;
  /** The limit that ended the search, if one did. */
  limit?: string;
  /** Whether every solution was listed. */
  exhausted: boolean;
  solutions: Instantiation[];
}

/** Rejects with a `CoomError` that names the object or constraint at fault. */
export async function defineFormalModel(definition: FormalDefinition): Promise<FormalModel> {
  const engine = await startEngine();
  return new FormalModel(callEngine(() => engine.FormalModel.define(definition)));
}

export class FormalModel {
  readonly #handle: Handle<wasm.FormalModel>;

  /** @internal */
  constructor(model: wasm.FormalModel) {
    this.#handle = new Handle(model);
  }

  check(instantiation: Partial<Instantiation>): FormalVerdict {
    return this.#handle.use((model) => model.check(toData(instantiation)));
  }

  /** Whether the first includes all that the second does, and keeps its values. */
  isExtension(larger: Partial<Instantiation>, smaller: Partial<Instantiation>): boolean {
    return this.#handle.use((model) => model.isExtension(toData(larger), toData(smaller)));
  }

  /** Different valid instantiations that extend a partial one, which need not be well-formed. */
  solutions(partial: Partial<Instantiation> = {}, { limit = 10, timeLimit }: FormalSearchOptions = {}): FormalSearch {
    const found = this.#handle.use((model) => model.solutions(toData(partial), asLimit(limit), asSeconds(timeLimit)));
    const { needs: _, ...search } = found.search;
    return { ...search, solutions: found.solutions.map(fromData) };
  }

  /** The model and a partial instantiation as ASP facts, which `load` reads under a name that ends in `.lp`. */
  toFacts(partial: Partial<Instantiation> = {}): string {
    return this.#handle.use((model) => model.toFacts(toData(partial)));
  }

  /** Frees the model now, rather than when it is collected. */
  dispose(): void {
    this.#handle.dispose();
  }
}

interface InstantiationData {
  included: string[];
  values: [string, FormalValue][];
}

function toData({ included = [], values = {} }: Partial<Instantiation>): InstantiationData {
  return { included, values: Object.entries(values).filter(([, value]) => value !== undefined && value !== null) };
}

function fromData({ included, values }: InstantiationData): Instantiation {
  return { included, values: Object.fromEntries(values) };
}
