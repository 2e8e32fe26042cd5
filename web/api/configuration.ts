import type * as wasm from '../generated/coomkit.js';
import { asBytes, asLimit, asPath, asScalar, asSeconds } from './arguments.js';
import { applyChanges } from './changes.js';
import { Handle } from './engine.js';
import type {
  Assignment,
  CompleteOptions,
  Completion,
  ConfigureOptions,
  Conversion,
  ConversionFormat,
  Decision,
  Diagnostic,
  Field,
  InputOptions,
  Outcome,
  Scalar,
  Search,
  SearchOptions,
  Solution,
  Source,
  View,
} from './types.js';

/** A user's decisions about one product, and what follows from them. */
export class Configuration {
  readonly #handle: Handle<wasm.Configurator>;
  // Wasm holds the progress callback only weakly: one that mentions this object would else keep it alive for ever.
  readonly #reportProgress: () => void;
  #view: View | undefined;

  /** @internal */
  constructor(configurator: wasm.Configurator, { timeLimit, onProgress }: ConfigureOptions) {
    this.#handle = new Handle(configurator);
    this.#reportProgress = () => this.#handle.callBack(() => onProgress?.());
    if (onProgress) configurator.setProgress(weakly(this.#reportProgress));
    this.setTimeLimit(timeLimit);
  }

  /** Gives a field a value, and includes the parts above it. A refusal changes nothing. */
  set(path: string, value: Scalar | bigint): Outcome {
    return this.#handle.use((inner) => inner.set(asPath(path), asScalar(value)));
  }

  /** Decides that a slot is filled. */
  add(path: string): Outcome {
    return this.#handle.use((inner) => inner.add(asPath(path)));
  }

  /** Decides that a slot stays empty. */
  exclude(path: string): Outcome {
    return this.#handle.use((inner) => inner.exclude(asPath(path)));
  }

  /** Withdraws the decision on a path, and tells whether there was one. */
  unset(path: string): boolean {
    return this.#handle.use((inner) => inner.unset(asPath(path)));
  }

  /** Tells whether there was a step to take back. */
  undo(): boolean {
    return this.#handle.use((inner) => inner.undo());
  }

  redo(): boolean {
    return this.#handle.use((inner) => inner.redo());
  }

  canUndo(): boolean {
    return this.#handle.use((inner) => inner.canUndo());
  }

  canRedo(): boolean {
    return this.#handle.use((inner) => inner.canRedo());
  }

  /** The decisions that stand, oldest first. */
  decisions(): Decision[] {
    return this.#handle.use((inner) => inner.decisions());
  }

  /** Imposes the lines of a user input file as one step, even if they leave no solution. Returns its warnings. */
  input(source: Source, { name = 'input' }: InputOptions = {}): Diagnostic[] {
    return this.#handle.use((inner) => inner.input(String(name), asBytes(source)));
  }

  /** All fields. Those that are the same as in the previous view are the same objects, so do not modify them. */
  view(): View {
    return this.#handle.use((inner) => {
      this.#view = applyChanges(this.#view, inner.changes());
      return this.#view;
    });
  }

  field(path: string): Field {
    return this.#handle.use((inner) => inner.field(asPath(path)));
  }

  /** A whole valid configuration that honours decisions, then defaults, then objectives. The decisions stay. */
  complete({ format, onSolution }: CompleteOptions = {}): Completion {
    const report = onSolution && ((data: SolutionData) => this.#handle.callBack(() => onSolution(toSolution(data))));
    const { solution, ...verdict } = this.#handle.use((inner) => inner.complete(format, report));
    return { ...verdict, ...(solution ? toSolution(solution) : { values: {}, fields: [], costs: [] }) };
  }

  /** Different valid configurations that extend the decisions. The first honours the defaults. */
  solutions({ limit = 10, format, onSolution }: SearchOptions = {}): Search {
    const most = asLimit(limit);
    const solutions: Solution[] = [];
    const take = onSolution ?? ((solution: Solution) => solutions.push(solution));
    let found = 0;
    const report = (data: SolutionData) => this.#handle.callBack(() => take(toSolution(data))) && ++found < most;
    return { ...this.#handle.use((inner) => inner.solutions(format, report)), solutions };
  }

  /** The model and the decisions in another format, with the same valid configurations. */
  convert(format: ConversionFormat): Conversion {
    return this.#handle.use((inner) => inner.convert(format));
  }

  /** Sets the seconds that each later call may take, or lifts the limit. */
  setTimeLimit(seconds?: number): void {
    this.#handle.use((inner) => inner.setTimeLimit(asSeconds(seconds)));
  }

  /** Frees the configuration now, rather than when it is collected. */
  dispose(): void {
    this.#handle.dispose();
    this.#view = undefined;
  }
}

interface SolutionData {
  fields: Assignment[];
  costs: Scalar[];
  json: string;
  text?: string;
}

function toSolution({ json, ...data }: SolutionData): Solution {
  const values = Object.fromEntries(data.fields.map(({ path, value }) => [path, value]));
  return { values, configuration: JSON.parse(json), ...data };
}

function weakly(callback: () => void): () => void {
  const reference = new WeakRef(callback);
  return () => reference.deref()?.();
}
