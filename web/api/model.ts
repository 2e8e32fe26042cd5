import * as wasm from '../generated/coomkit.js';
import { asBytes, asSeconds } from './arguments.js';
import { Configuration } from './configuration.js';
import { callEngine, Handle, startEngine } from './engine.js';
import type {
  ConfigureOptions,
  Diagnostic,
  LoadOptions,
  Source,
  SourceFile,
  TestOptions,
  TestReport,
} from './types.js';

/** Reads one file, or several together. Rejects with a `CoomError` whose diagnostics say what is wrong, and where. */
export async function load(source: Source | SourceFile[], options: LoadOptions = {}): Promise<Model> {
  const { name = 'model', dialect, strict = false } = options;
  const files = Array.isArray(source) ? source : [{ name, source }];
  const names = files.map((file) => String(file.name));
  const contents = files.map((file) => asBytes(file.source));
  const timeLimit = asSeconds(options.timeLimit);
  await startEngine();
  return new Model(callEngine(() => wasm.Model.load(names, contents, { dialect, strict, timeLimit })));
}

/** A product family. It never changes, and any number of configurations share it. */
export class Model {
  readonly warnings: Diagnostic[];
  /** Whether `complete` optimises. */
  readonly hasObjective: boolean;
  readonly #handle: Handle<wasm.Model>;

  /** @internal */
  constructor(model: wasm.Model) {
    this.#handle = new Handle(model);
    this.warnings = model.warnings();
    this.hasObjective = model.hasObjective();
  }

  /** A configuration with no decisions. */
  configure(options: ConfigureOptions = {}): Configuration {
    return new Configuration(
      this.#handle.use((model) => model.configure()),
      options,
    );
  }

  /** Runs the `test` blocks of the files. */
  test({ timeLimit }: TestOptions = {}): TestReport[] {
    return this.#handle.use((model) => model.test(asSeconds(timeLimit)));
  }

  /** Frees the model now, rather than when it is collected. Its configurations live on. */
  dispose(): void {
    this.#handle.dispose();
  }
}
