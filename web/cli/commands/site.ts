// `coomkit site`: a folder for a static host.

import { existsSync } from 'node:fs';
import { extname } from 'node:path';
import { getSystemErrorMap } from 'node:util';
import { gzipSync } from 'node:zlib';
import { isDataFile } from '../../api/data-files.js';
import { parseJson } from '../../api/json.js';
import type { Dialect } from '../../index.js';
import { unknownNames } from '../../shop/unknown-names.js';
import { type Command, Exit, UsageError } from '../command.js';
import { filesRead } from '../files.js';
import { openModel } from '../open.js';
import type { Files } from '../site/assets.js';
import { isDownloaded, siteContents } from '../site/contents.js';
import { writeSite } from '../site/folder.js';
import { print, printNote } from '../terminal.js';

export const site: Command = {
  name: 'site',
  summary: 'Write a configurator for the model into a folder, ready for a static host',
  operands: ['MODEL...'],
  options: {
    out: { value: 'DIR', help: 'The folder (required)' },
    presentation: { value: 'FILE', help: 'In place of NAME.presentation.json beside the first model file' },
  },

  async run(invocation) {
    const out = invocation.text('out');
    if (!out) throw new UsageError('--out is missing; it names the folder to write');
    const models = invocation.models.filter((each) => !isDataFile(each));
    const [name = ''] = models;
    const model = await openModel(invocation);
    const presentation = invocation.text('presentation') ?? presentationBeside(name);
    const [texts, extracts] = model.published();
    const sourceOf = (file: string, at: number) =>
      extracts.length > 0 ? Buffer.from(texts[at] ?? '') : (filesRead.get(file) as Uint8Array);
    const contents = siteContents({
      models: models.map((each, at) => ({ name: each, source: sourceOf(each, at) })),
      extracts,
      hasProcess: model.hasProcess,
      hasTree: model.outline().tree !== undefined,
      isExtended: model.isExtended,
      dialect: invocation.text('dialect') as Dialect | undefined,
      presentation,
      enumerations: model.outline().enumerations,
    });
    for (const unknown of presentation === undefined
      ? []
      : unknownNames(parseJson(filesRead.get(presentation) ?? ''), model.outline()))
      printNote('warning', `${presentation}: ${unknown}`);
    write(out, contents);

    const files = [...contents].map(([path, bytes]) => ({
      path,
      bytes: bytes.length,
      gzipBytes: gzipSync(bytes).length,
    }));
    const downloads = files.filter(({ path }) => isDownloaded(path));
    const total = (size: 'bytes' | 'gzipBytes') => downloads.reduce((sum, file) => sum + file[size], 0);
    const [bytes, gzipBytes] = [total('bytes'), total('gzipBytes')];
    if (invocation.flag('json')) print(JSON.stringify({ out, bytes, gzipBytes, files }));
    else print(`Wrote ${files.length} files to ${out}: a download of ${Math.ceil(gzipBytes / 1000)} kB gzipped.`);
    return Exit.yes;
  },
};

function presentationBeside(model: string): string | undefined {
  const name = `${model.slice(0, model.length - extname(model).length)}.presentation.json`;
  return model !== '-' && existsSync(name) ? name : undefined;
}

function write(out: string, contents: Files): void {
  try {
    writeSite(out, contents);
  } catch (error) {
    const reason = getSystemErrorMap().get((error as NodeJS.ErrnoException).errno ?? 0)?.[1];
    throw reason ? new UsageError(`cannot write to ${out}: ${reason}`) : error;
  }
}
