import type * as wasm from '../generated/coomkit.js';
import type { Layout } from '../generated/types.js';
import { billOf } from '../shop/bill.js';
import { csvOf } from '../shop/csv.js';
import type { Suggestions } from '../shop/product.js';
import { asBytes, asCount, asEdits, asExpression, asLimit, asPath, asSaved, asScalar, asSeconds } from './arguments.js';
import { billedProduct } from './bill.js';
import { Unpacker } from './changes.js';
import { Handle } from './engine.js';
import { known } from './options.js';
import type {
  Assignment,
  Bill,
  BillOptions,
  CompleteOptions,
  Completion,
  ConfigureOptions,
  Conflict,
  Conversion,
  ConversionFormat,
  CountOptions,
  Decision,
  Diagnostic,
  Dropped,
  Edit,
  EvaluateOptions,
  Evaluation,
  Field,
  InputOptions,
  Item,
  Outcome,
  Position,
  RecordedStep,
  Repair,
  SampleOptions,
  Saved,
  Scalar,
  Schedule,
  Search,
  SearchOptions,
  Solution,
  Source,
  Statistics,
  View,
} from './types.js';

/** A user's decisions about one product, and what follows from them. */
export class Configuration {
  /** The saved decisions that `model.restore` had to leave out. */
  readonly dropped: Dropped[] = [];
  readonly #handle: Handle<wasm.Configurator>;
  // Wasm holds the progress callback only weakly: one that mentions this object would else keep it alive for ever.
  readonly #reportProgress: () => void;
  #unpacker = new Unpacker();
  #timeLimit: number | undefined;

  /** @internal */
  constructor(configurator: wasm.Configurator, { timeLimit, onProgress }: ConfigureOptions, saved?: Saved | Source) {
    this.#handle = new Handle(configurator);
    this.#reportProgress = () => this.#handle.callBack(() => onProgress?.());
    if (onProgress) configurator.setProgress(weakly(this.#reportProgress));
    this.setTimeLimit(timeLimit);
    if (saved !== undefined) this.dropped = this.adopt(saved);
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

  /** Takes several decisions as one undo step: all of them, or none and a refusal. The action `unset` withdraws one. */
  apply(edits: Edit[]): Outcome {
    return withEdits(this.#handle.use((inner) => inner.apply(asEdits(edits))));
  }

  /**
   * Empties a slot of a collection, as one undo step. Later slots move up with their decisions, and references follow.
   * `filled` is how many slots a screen shows, where it shows more than the view has.
   */
  remove(path: string, filled?: number): Outcome {
    const count = filled === undefined ? undefined : asCount(filled);
    return withEdits(this.#handle.use((inner) => inner.remove(asPath(path), count)));
  }

  /** The bill of materials, as the element has it. */
  bill(options: BillOptions = {}): Bill {
    return billOf(...this.#handle.use((inner) => billedProduct(inner, known('bill', options))));
  }

  /** @internal For the command line. */
  billAsCsv(options: BillOptions): string {
    const [product, wording] = this.#handle.use((inner) => billedProduct(inner, options));
    return csvOf(billOf(product, wording), product, wording);
  }

  /** @internal For the element: the arrangement of the latest view, as JSON. */
  form(layout: Layout, suggestions?: Suggestions): string {
    return this.#handle.use((inner) => inner.form(layout, suggestions && [...suggestions]));
  }

  /** @internal */
  position(): Position {
    return this.#handle.use((inner) => ({ step: inner.step(), canUndo: inner.canUndo(), canRedo: inner.canRedo() }));
  }

  /** @internal For a worker's journal: the change that led to the present step. */
  latestStep(): RecordedStep {
    return this.#handle.use((inner) => inner.latestStep());
  }

  /** @internal Takes such a step again, without a search. */
  repeatStep(...[kept, others]: RecordedStep): void {
    this.#handle.use((inner) => inner.repeatStep(kept, others));
  }

  /** @internal Starts an undo step with the same decisions. */
  checkpoint(): void {
    this.#handle.use((inner) => inner.checkpoint());
  }

  /** @internal Takes saved decisions in place of its own, as one undo step. Returns those that were left out. */
  adopt(saved: Saved | Source): Dropped[] {
    return this.#handle.use((inner) => inner.restore(asSaved(saved)));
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
  input(source: Source, options?: InputOptions): Diagnostic[] {
    const { name = 'input' } = known('input', options);
    return this.#handle.use((inner) => inner.input(String(name), asBytes(source)));
  }

  /** All fields. Those that are the same as in the previous view are the same objects, so do not modify them. */
  view(): View {
    return this.#handle.use((inner) => this.#unpacker.unpack(inner.changes()));
  }

  /** @internal For a worker, which passes them on packed and never calls `view`. */
  changes(): string {
    return this.#handle.use((inner) => inner.changes());
  }

  field(path: string): Field {
    return JSON.parse(this.#handle.use((inner) => inner.field(asPath(path))));
  }

  /** A whole valid configuration that honours decisions, then defaults, then objectives. The decisions stay. */
  complete(options?: CompleteOptions): Completion {
    const { format, onSolution, timeLimit } = known('complete', options);
    const report = onSolution && ((data: SolutionData) => this.#handle.callBack(() => onSolution(toSolution(data))));
    const { solution, ...verdict } = this.#within(timeLimit, (inner) => inner.complete(format, report));
    return { ...verdict, ...(solution ? toSolution(solution) : { values: {}, fields: [], costs: [], items: [] }) };
  }

  /** Different valid configurations that extend the decisions. The first honours the defaults. */
  solutions(options?: SearchOptions): Search {
    const { limit = 10, format, onSolution } = known('solutions', options);
    const most = asLimit(limit);
    const solutions: Solution[] = [];
    const take = onSolution ?? ((solution: Solution) => solutions.push(solution));
    let found = 0;
    const report = (data: SolutionData) => this.#handle.callBack(() => take(toSolution(data))) && ++found < most;
    return { ...this.#handle.use((inner) => inner.solutions(format, report)), solutions };
  }

  /**
   * Why a value is impossible or forced; without a value, why a field is as it is; without a path, why there is no
   * configuration. `null` where nothing of the kind is so.
   */
  explain(path?: string, value?: Scalar | bigint): Conflict | null {
    const asked = value === undefined ? undefined : asScalar(value);
    return this.#handle.use((inner) => inner.explain(path === undefined ? undefined : asPath(path), asked));
  }

  /** Withdraws a repair's decisions and takes the refused one, as one undo step. */
  applyRepair(repair: Repair): Outcome {
    return repair?.edits ? this.apply(repair.edits) : this.#handle.use((inner) => inner.applyRepair(repair));
  }

  /** The user's own decisions, for `model.restore`. */
  save(): Saved {
    return this.#handle.use((inner) => inner.save());
  }

  /** The number of valid configurations that extend the decisions. */
  count(options?: CountOptions): bigint {
    return BigInt(this.#within(known('count', options).timeLimit, (inner) => inner.count()));
  }

  /** Valid configurations that extend the decisions, each equally likely. */
  sample(options?: SampleOptions): Solution[] {
    const { count = 1, seed = Math.floor(Math.random() * 2 ** 53), format } = known('sample', options);
    return this.#handle.use((inner) => inner.sample(BigInt(seed), asCount(count), format)).map(toSolution);
  }

  /** The value of a pvSCL expression in this configuration. */
  evaluate(expression: string, options?: EvaluateOptions): Evaluation {
    const { partial = false } = known('evaluate', options);
    return this.#handle.use((inner) => inner.evaluate(asExpression(expression), Boolean(partial)));
  }

  /** The model and the decisions in another format, with the same valid configurations. */
  convert(format: ConversionFormat): Conversion {
    return this.#handle.use((inner) => inner.convert(format));
  }

  /** The work done since the model was loaded. The configurations of one model share its solvers, and these counts. */
  statistics(): Statistics {
    return this.#handle.use((inner) => inner.statistics());
  }

  /** Sets the seconds that each later call may take, or lifts the limit. */
  setTimeLimit(seconds?: number): void {
    this.#handle.use((inner) => inner.setTimeLimit(asSeconds(seconds)));
    this.#timeLimit = seconds;
  }

  /** Frees the configuration now, rather than when it is collected. */
  dispose(): void {
    this.#handle.dispose();
    this.#unpacker = new Unpacker();
  }

  /** Makes a call under a time limit of its own, if it has one. */
  #within<Result>(seconds: number | undefined, call: (inner: wasm.Configurator) => Result): Result {
    if (seconds === undefined) return this.#handle.use(call);
    const standing = this.#timeLimit;
    this.setTimeLimit(seconds);
    try {
      return this.#handle.use(call);
    } finally {
      // After a crash this throws the error that the call threw.
      this.setTimeLimit(standing);
    }
  }
}

function withEdits({ outcome, edits }: { outcome: Outcome; edits: Edit[][] }): Outcome {
  if (!outcome.repairs) return outcome;
  return { ...outcome, repairs: outcome.repairs.map((repair, at) => ({ ...repair, edits: edits[at] })) };
}

interface SolutionData {
  fields: Assignment[];
  costs: Scalar[];
  items: Item[];
  schedule?: Schedule;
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
