import type * as wasm from '../generated/coomkit.js';
import { asBytes, asOffset, asSeconds } from './arguments.js';
import { Configuration } from './configuration.js';
import { callEngine, Handle, startEngine } from './engine.js';
import { known } from './options.js';
import type {
  ConfigureOptions,
  Diagnostic,
  GroundTableOptions,
  GroundTables,
  LoadOptions,
  Outline,
  Review,
  Saved,
  Source,
  SourceFile,
  TestOptions,
  TestReport,
} from './types.js';

/** Reads one file, or several together. Rejects with a `CoomError` whose diagnostics say what is wrong, and where. */
export async function load(source: Source | SourceFile[], options?: LoadOptions): Promise<Model> {
  // A front end may pass the same options here and to the worker's `load`.
  const { name = 'model', dialect, strict = false, timeLimit: seconds } = known('load', options, 'edition');
  const files = Array.isArray(source) ? source : [{ name, source }];
  const names = files.map((file) => String(file.name));
  const contents = files.map((file) => asBytes(file.source));
  const timeLimit = asSeconds(seconds);
  const engine = await startEngine();
  return new Model(callEngine(() => engine.Model.load(names, contents, { dialect, strict, timeLimit })));
}

/** A product family. It never changes, and any number of configurations share it. */
export class Model {
  readonly warnings: Diagnostic[];
  /** Whether `complete` optimises. */
  readonly hasObjective: boolean;
  /** Whether it has activities, so that each solution has a schedule. */
  readonly hasProcess: boolean;
  /** @internal Whether the lean edition would refuse it. */
  readonly isExtended: boolean;
  readonly #handle: Handle<wasm.Model>;

  /** @internal */
  constructor(model: wasm.Model) {
    this.#handle = new Handle(model);
    this.warnings = model.warnings();
    this.isExtended = model.isExtended();
    this.hasObjective = model.hasObjective();
    this.hasProcess = model.hasProcess();
  }

  /** A configuration with no decisions. */
  configure(options: ConfigureOptions = {}): Configuration {
    return new Configuration(
      this.#handle.use((model) => model.configure()),
      known('configure', options),
    );
  }

  /** A configuration with saved decisions. Its `dropped` lists those that this model no longer allows. */
  restore(saved: Saved | Source, options: ConfigureOptions = {}): Configuration {
    const inner = this.#handle.use((model) => model.configure());
    return new Configuration(inner, known('restore', options), saved ?? '');
  }

  /** Its structures and enumerations, with the attributes of each option, and a feature model's tree. */
  outline(): Outline {
    return JSON.parse(this.#handle.use((model) => model.outline()));
  }

  /** A page of the table constraints that the model is ground to, worded for reading. */
  groundTables(options?: GroundTableOptions): GroundTables {
    const { offset = 0, limit = 20, rowOffset = 0, rowLimit = 20 } = known('groundTables', options);
    const page = [asOffset(offset), asOffset(limit), asOffset(rowOffset), asOffset(rowLimit)] as const;
    return this.#handle.use((model) => model.groundTables(...page));
  }

  /** Looks for dead options, redundant rules and other mistakes. The time limit is for the whole check. */
  check(options?: ConfigureOptions): Review {
    const { timeLimit, onProgress } = known('check', options);
    const report = () => this.#handle.callBack(() => onProgress?.());
    return this.#handle.use((model) => model.check(asSeconds(timeLimit), report));
  }

  /** Runs the `test` blocks of the files. */
  test(options?: TestOptions): TestReport[] {
    const { timeLimit } = known('test', options);
    return this.#handle.use((model) => model.test(asSeconds(timeLimit)));
  }

  /** Frees the model now, rather than when it is collected. Its configurations live on. */
  dispose(): void {
    this.#handle.dispose();
  }
}
