import type * as wasm from '../generated/coomkit.js';
import type { TrapReport } from '../generated/types.js';
import { asBytes, asOffset, asSeconds } from './arguments.js';
import { Configuration } from './configuration.js';
import { type MissingFile, withDataFiles } from './data-files.js';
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
  const { name = 'model', dialect, strict = false, timeLimit: seconds, read } = known('load', options, 'edition');
  const files = Array.isArray(source) ? source : [{ name, source }];
  const timeLimit = asSeconds(seconds);
  const engine = await startEngine();
  return withDataFiles(read ? await missingDataFiles(files) : [], read, (data) => {
    const [names, contents] = namesAndBytes([...files, ...data]);
    return new Model(callEngine(() => engine.Model.load(names, contents, { dialect, strict, timeLimit })));
  });
}

function namesAndBytes(files: SourceFile[]): [string[], Uint8Array[]] {
  return [files.map((file) => String(file.name)), files.map((file) => asBytes(file.source))];
}

/** @internal */
export async function missingDataFiles(files: SourceFile[]): Promise<MissingFile[]> {
  const [engine, given] = [await startEngine(), namesAndBytes(files)];
  return callEngine(() => engine.Model.missingDataFiles(...given));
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
    const [seconds, start] = [asSeconds(timeLimit), performance.now()];
    // The traps come first, since they cost least and matter most.
    const { traps, unchecked, limit }: TrapReport = this.#handle.use((model) => model.traps(seconds, report));
    const left = seconds && Math.max(0, seconds - (performance.now() - start) / 1000);
    const review: Review = this.#handle.use((model) => model.check(left, report));
    const conflict = () => ({ decisions: [], rules: [], declarations: [] });
    const findings = [...review.findings, ...traps.map((trap) => ({ ...trap, conflict: conflict() }))];
    findings.sort((a, b) => (a.file === b.file ? a.line - b.line || a.column - b.column : a.file < b.file ? -1 : 1));
    return { ...(limit && { limit }), ...review, findings, unchecked: [...review.unchecked, ...unchecked] };
  }

  /** @internal The texts of its own files, and CSV files with only those columns of its data files that it reads. */
  published(): [texts: string[], extracts: [name: string, text: string][]] {
    return this.#handle.use((model) => model.published());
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
