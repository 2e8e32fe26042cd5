// JSON files as people save them. Model files are decoded in Rust, but these are read before the engine has arrived.

import type { Source } from './types.js';

/** JSON starts with an ASCII character, so in UTF-16 one of its first two bytes is zero, or both are a byte-order mark. */
function encodingOf([first, second]: Uint8Array): string {
  if (second === 0 || (first === 0xff && second === 0xfe)) return 'utf-16le';
  return first === 0 || (first === 0xfe && second === 0xff) ? 'utf-16be' : 'utf-8';
}

/** Windows-1252 differs from Latin-1 in the bytes 0x80 to 0x9F alone. Some versions of Node decode it as Latin-1. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

function decoded(bytes: Uint8Array): string {
  const encoding = encodingOf(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    if (encoding !== 'utf-8') throw new SyntaxError('it is not valid UTF-16');
    return Array.from(bytes, (byte) => WINDOWS_1252[byte - 0x80] ?? String.fromCharCode(byte)).join('');
  }
}

/** Reads UTF-8, UTF-16 or Windows-1252, with or without a byte-order mark. */
export function parseJson<Contents>(source: Source): Contents {
  if (typeof source === 'string') return JSON.parse(source.replace(/^\uFEFF/, ''));
  const isView = ArrayBuffer.isView(source);
  return JSON.parse(
    decoded(isView ? new Uint8Array(source.buffer, source.byteOffset, source.byteLength) : new Uint8Array(source)),
  );
}
