import { type MissingFile, withDataFiles } from '../api/data-files.js';
import { CoomError } from '../api/error.js';
import { known } from '../api/options.js';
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
} from '../api/types.js';
import { type Cancellable, callOptions } from './cancellable.js';
import { Configuration } from './configuration.js';
import { type CallOptions, Connection } from './connection.js';
import type { EditionOption } from './edition.js';
import { MODEL } from './protocol.js';

type Summary = Pick<Model, 'warnings' | 'hasObjective' | 'hasProcess'>;

/** Each configuration holds its model, so a model is collected only after all of them. */
const collected = new FinalizationRegistry<Connection>((connection) => connection.close());

/** Starts a worker, and reads one file, or several together, in it. */
export async function load(
  source: Source | SourceFile[],
  given?: LoadOptions & EditionOption & Cancellable,
): Promise<Model> {
  const { signal, read, ...options } = known('load', given, 'edition', 'signal');
  const connection = new Connection();
  const call = <Result>(method: string, files: SourceFile[]) =>
    connection.call<Result>(MODEL, method, [files, options], { signal });
  let files = Array.isArray(source) ? source : [{ name: options.name ?? 'model', source }];
  try {
    const missing = read ? await call<MissingFile[]>('missingDataFiles', files) : [];
    return await withDataFiles(missing, read, async (data) => {
      files = [...files, ...data];
      return new Model(connection, await call<Summary>('load', files));
    });
  } catch (error) {
    connection.close();
    const needsMore = error instanceof CoomError && error.kind === 'edition' && options.edition !== 'full';
    if (needsMore) return load(files, { ...options, signal, read, edition: 'full' });
    throw error;
  }
}

/** A product family in a worker. */
export class Model {
  readonly warnings: Diagnostic[];
  /** Whether `complete` optimises. */
  readonly hasObjective: boolean;
  /** Whether it has activities, so that each solution has a schedule. */
  readonly hasProcess: boolean;
  /** @internal */
  readonly connection: Connection;

  /** @internal */
  constructor(connection: Connection, { warnings, hasObjective, hasProcess }: Summary) {
    this.connection = connection;
    this.warnings = warnings;
    this.hasObjective = hasObjective;
    this.hasProcess = hasProcess;
    collected.register(this, connection);
  }

  /** A configuration with no decisions. */
  async configure(given?: ConfigureOptions): Promise<Configuration> {
    const { onProgress, ...options } = known('configure', given);
    const reporting = callOptions(undefined, 'onProgress', onProgress);
    return new Configuration(this, await this.#call('configure', [options], reporting));
  }

  async restore(saved: Saved | Source, given?: ConfigureOptions): Promise<Configuration> {
    const { onProgress, ...options } = known('restore', given);
    const reporting = callOptions(undefined, 'onProgress', onProgress);
    return new Configuration(this, await this.#call('restore', [saved, options], reporting));
  }

  outline(): Promise<Outline> {
    return this.#call('outline', []);
  }

  groundTables(options: GroundTableOptions = {}): Promise<GroundTables> {
    return this.#call('groundTables', [known('groundTables', options)]);
  }

  check(given?: ConfigureOptions & Cancellable): Promise<Review> {
    const { onProgress, signal, ...options } = known('check', given, 'signal');
    return this.#call('check', [options], callOptions(signal, 'onProgress', onProgress));
  }

  /** Runs the `test` blocks of the files. */
  test(given?: TestOptions & Cancellable): Promise<TestReport[]> {
    const { signal, ...options } = known('test', given, 'signal');
    return this.#call('test', [options], { signal });
  }

  /** Ends the worker at once, and with it the model's configurations and any call under way. */
  async dispose(): Promise<void> {
    this.connection.close();
  }

  #call<Result>(method: string, args: unknown[], options?: CallOptions): Promise<Result> {
    return this.connection.callFor(this, MODEL, method, args, options);
  }
}
