import { Unpacker } from '../api/changes.js';
import { known } from '../api/options.js';
import type {
  Bill,
  BillOptions,
  CompleteOptions,
  Completion,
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

  apply(edits: Edit[]): Promise<Outcome> {
    return this.#call('apply', [edits]);
  }

  remove(path: string, filled?: number): Promise<Outcome> {
    return this.#call('remove', [path, filled]);
  }

  bill(options: BillOptions = {}): Promise<Bill> {
    return this.#call('bill', [known('bill', options)]);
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
    return this.#call('input', [source, known('input', options)]);
  }

  async view(): Promise<View> {
    return this.#unpacker.unpack(await this.#call('changes'));
  }

  field(path: string): Promise<Field> {
    return this.#call('field', [path]);
  }

  complete(given?: CompleteOptions & Cancellable): Promise<Completion> {
    const { onSolution, signal, ...options } = known('complete', given, 'signal');
    return this.#call('complete', [options], callOptions(signal, 'onSolution', onSolution));
  }

  solutions(given?: SearchOptions & Cancellable): Promise<Search> {
    const { onSolution, signal, ...options } = known('solutions', given, 'signal');
    return this.#call('solutions', [options], callOptions(signal, 'onSolution', onSolution));
  }

  explain(path?: string, value?: Scalar | bigint, options?: Cancellable): Promise<Conflict | null> {
    return this.#call('explain', [path, value], known('explain', options, 'signal'));
  }

  applyRepair(repair: Repair): Promise<Outcome> {
    return this.#call('applyRepair', [repair]);
  }

  save(): Promise<Saved> {
    return this.#call('save');
  }

  count(given?: CountOptions & Cancellable): Promise<bigint> {
    const { signal, ...options } = known('count', given, 'signal');
    return this.#call('count', [options], { signal });
  }

  sample(given?: SampleOptions & Cancellable): Promise<Solution[]> {
    const { signal, ...options } = known('sample', given, 'signal');
    return this.#call('sample', [options], { signal });
  }

  evaluate(expression: string, given?: EvaluateOptions & Cancellable): Promise<Evaluation> {
    const { signal, ...options } = known('evaluate', given, 'signal');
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
