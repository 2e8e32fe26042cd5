import { Unpacker } from '../api/changes.js';
import type {
  Bill,
  BillOptions,
  CompleteOptions,
  Completion,
  Conflict,
  Conversion,
  ConversionFormat,
  Decision,
  Diagnostic,
  Dropped,
  Edit,
  EvaluateOptions,
  Evaluation,
  Field,
  InputOptions,
  Outcome,
  Position,
  Repair,
  SampleOptions,
  Saved,
  Scalar,
  Search,
  SearchOptions,
  Solution,
  Source,
  Statistics,
  View,
} from '../api/types.js';
import type { Form, Layout } from '../generated/types.js';
import type { Suggestions } from '../shop/product.js';
import { type Cancellable, callOptions } from './cancellable.js';
import type { CallOptions } from './connection.js';
import type { Model } from './model.js';

const collected = new FinalizationRegistry<{ model: Model; id: number }>(({ model, id }) => {
  // It fails only where the worker has ended, and the memory has gone with it.
  model.connection.call(id, 'dispose').catch(() => {});
});

/** A configuration in a worker. Its calls mean what those of `coomkit` do, and take effect in the order made. */
export class Configuration {
  readonly dropped: Dropped[];
  readonly #model: Model;
  readonly #id: number;
  readonly #unpacker = new Unpacker();

  /** @internal */
  constructor(model: Model, { id, dropped }: { id: number; dropped: Dropped[] }) {
    this.dropped = dropped;
    this.#model = model;
    this.#id = id;
    collected.register(this, { model, id });
  }

  set(path: string, value: Scalar | bigint): Promise<Outcome> {
    return this.#call('set', [path, value]);
  }

  add(path: string): Promise<Outcome> {
    return this.#call('add', [path]);
  }

  exclude(path: string): Promise<Outcome> {
    return this.#call('exclude', [path]);
  }

  unset(path: string): Promise<boolean> {
    return this.#call('unset', [path]);
  }

  apply(decisions: Edit[]): Promise<Outcome> {
    return this.#call('apply', [decisions]);
  }

  remove(path: string, filled?: number): Promise<Outcome> {
    return this.#call('remove', [path, filled]);
  }

  bill(options: BillOptions = {}): Promise<Bill> {
    return this.#call('bill', [options]);
  }

  /** @internal */
  async form(layout: Layout, suggestions?: Suggestions): Promise<Form> {
    return JSON.parse(await this.#call('form', [layout, suggestions]));
  }

  /** @internal */
  position(): Promise<Position> {
    return this.#call('position');
  }

  /** @internal */
  checkpoint(): Promise<void> {
    return this.#call('checkpoint');
  }

  /** @internal */
  adopt(saved: Saved): Promise<Dropped[]> {
    return this.#call('adopt', [saved]);
  }

  undo(): Promise<boolean> {
    return this.#call('undo');
  }

  redo(): Promise<boolean> {
    return this.#call('redo');
  }

  canUndo(): Promise<boolean> {
    return this.#call('canUndo');
  }

  canRedo(): Promise<boolean> {
    return this.#call('canRedo');
  }

  decisions(): Promise<Decision[]> {
    return this.#call('decisions');
  }

  input(source: Source, options: InputOptions = {}): Promise<Diagnostic[]> {
    return this.#call('input', [source, options]);
  }

  async view(): Promise<View> {
    return this.#unpacker.unpack(await this.#call('changes'));
  }

  field(path: string): Promise<Field> {
    return this.#call('field', [path]);
  }

  complete({ onSolution, signal, ...options }: CompleteOptions & Cancellable = {}): Promise<Completion> {
    return this.#call('complete', [options], callOptions(signal, 'onSolution', onSolution));
  }

  solutions({ onSolution, signal, ...options }: SearchOptions & Cancellable = {}): Promise<Search> {
    return this.#call('solutions', [options], callOptions(signal, 'onSolution', onSolution));
  }

  explain(path?: string, value?: Scalar | bigint, { signal }: Cancellable = {}): Promise<Conflict | null> {
    return this.#call('explain', [path, value], { signal });
  }

  applyRepair(repair: Repair): Promise<Outcome> {
    return this.#call('applyRepair', [repair]);
  }

  save(): Promise<Saved> {
    return this.#call('save');
  }

  count({ signal }: Cancellable = {}): Promise<bigint> {
    return this.#call('count', [], { signal });
  }

  sample({ signal, ...options }: SampleOptions & Cancellable = {}): Promise<Solution[]> {
    return this.#call('sample', [options], { signal });
  }

  evaluate(expression: string, { signal, ...options }: EvaluateOptions & Cancellable = {}): Promise<Evaluation> {
    return this.#call('evaluate', [expression, options], { signal });
  }

  convert(format: ConversionFormat): Promise<Conversion> {
    return this.#call('convert', [format]);
  }

  statistics(): Promise<Statistics> {
    return this.#call('statistics');
  }

  setTimeLimit(seconds?: number): Promise<void> {
    return this.#call('setTimeLimit', [seconds]);
  }

  async dispose(): Promise<void> {
    await this.#call('dispose').catch(() => {});
  }

  #call<Result>(method: string, args: unknown[] = [], options?: CallOptions): Promise<Result> {
    return this.#model.connection.callFor(this, this.#id, method, args, options);
  }
}
