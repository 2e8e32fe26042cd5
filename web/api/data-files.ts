// Fetches the data files that a model refers to, through the caller's `read`.

import { CoomError } from './error.js';
import type { LoadOptions, SourceFile } from './types.js';

/** @internal A data file that is not among the files given. */
export interface MissingFile {
  /** As the model writes it. */
  name: string;
  /** With the folder of the model. */
  path: string;
  /** The name of the model file. */
  model: string;
}

export const isWorkbook = (name: unknown): boolean => /\.xlsx$/i.test(String(name));
export const isDataFile = (name: unknown): boolean => /\.(csv|tsv|xlsx)$/i.test(String(name));

/** @internal Loads with the files that `read` can give. The error on any other one has the reason among its hints. */
export async function withDataFiles<Loaded>(
  missing: MissingFile[],
  read: LoadOptions['read'],
  load: (data: SourceFile[]) => Loaded | Promise<Loaded>,
): Promise<Loaded> {
  const reasons: { name: string; reason: string }[] = [];
  const fetchOne = async ({ name, path, model }: MissingFile): Promise<SourceFile[]> => {
    try {
      const source = await read?.(name, model);
      return source === undefined || source === null ? [] : [{ name: path, source }];
    } catch (error) {
      reasons.push({ name, reason: error instanceof Error ? error.message : String(error) });
      return [];
    }
  };
  try {
    return await load((await Promise.all(missing.map(fetchOne))).flat());
  } catch (error) {
    for (const diagnostic of error instanceof CoomError ? error.diagnostics : []) {
      const own = reasons.filter(({ name }) => diagnostic.message.includes(name));
      if (own.length > 0) diagnostic.hints = own.map(({ reason }) => reason);
    }
    throw error;
  }
}
