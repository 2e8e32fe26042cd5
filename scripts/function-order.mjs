// Orders the functions of a wasm module so that it compresses better.
//
// gzip only finds repeats within 32 kB, so each function should follow those that share the most bytes with it.
// wasm-opt can sort by name, so the order is handed to it as names.

const [CODE_SECTION, NAME_SUBSECTION_OF_FUNCTIONS] = [10, 1];
const RUN_BYTES = 6;
/** A run that more functions have says nothing about which are alike. */
const COMMON = 60;
/** The likeness to a function fades by a factor of e over so many bytes of the functions after it. */
const FADING_BYTES = 6000;

function bodiesOf(module) {
  let at = 8;
  const readNumber = () => {
    let number = 0;
    for (let shift = 0; shift === 0 || module[at - 1] > 127; shift += 7) number |= (module[at++] & 127) << shift;
    return number;
  };
  const readSized = () => {
    const size = readNumber();
    at += size;
    return module.subarray(at - size, at);
  };
  while (module[at++] !== CODE_SECTION) readSized();
  readNumber();
  return Array.from({ length: readNumber() }, readSized);
}

function runsOf(body) {
  return new Set(Array.from({ length: body.length - RUN_BYTES + 1 }, (_, at) => body.readUIntLE(at, RUN_BYTES)));
}

/** For each function, its place. The next is always the one with the greatest share of runs in the latest ones. */
function placesOf(bodies) {
  const runs = bodies.map(runsOf);
  const holders = new Map();
  for (const [index, own] of runs.entries()) {
    for (const run of own) holders.get(run)?.push(index) ?? holders.set(run, [index]);
  }
  const [likeness, places, left] = [new Float64Array(bodies.length), [], new Set(bodies.keys())];
  const share = (index) => likeness[index] / (runs[index].size + 20);
  while (left.size > 0) {
    const next = [...left].reduce((best, index) => (share(index) > share(best) ? index : best));
    places[next] = bodies.length - left.size;
    left.delete(next);
    const fading = Math.exp(-bodies[next].length / FADING_BYTES);
    for (const index of left) likeness[index] *= fading;
    for (const run of runs[next]) {
      const others = holders.get(run);
      if (others.length < COMMON) for (const index of others) likeness[index] += 1 / Math.sqrt(others.length);
    }
  }
  return places;
}

const leb128 = (number) => (number < 128 ? [number] : [(number & 127) | 128, ...leb128(number >> 7)]);
const sized = (bytes) => [...leb128(bytes.length), ...bytes];

/** The module, which must have no names, with its functions named so that they sort into that order. */
export function namedInOrder(module) {
  const imported = WebAssembly.Module.imports(new WebAssembly.Module(module)).filter(({ kind }) => kind === 'function');
  const names = placesOf(bodiesOf(module)).map((place, index) => [
    ...leb128(imported.length + index),
    ...sized(Buffer.from(String(place).padStart(6, '0'))),
  ]);
  const functions = [NAME_SUBSECTION_OF_FUNCTIONS, ...sized([...leb128(names.length), ...names.flat()])];
  return Buffer.concat([module, Buffer.from([0, ...sized([...sized(Buffer.from('name')), ...functions])])]);
}
