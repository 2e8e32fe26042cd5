// Compares a view with what a step of a session knows. A fault is wrong where it contradicts that, and loose where the
// view offers too much and says that it may.

function* valueFaults(field, available = [], blocked = []) {
  const offered = new Set(field.available);
  for (const value of available) if (!offered.has(value)) yield { text: `${value} is not offered` };
  for (const value of blocked) if (offered.has(value)) yield { text: `${value} is offered`, isLoose: !field.exact };
}

/** A greatest price that is not claimed to be exact may be too high. */
function* priceFaults({ min = -Infinity, max = Infinity, exact, minExact = exact, maxExact = exact }, step) {
  const [low, high, least, greatest] = [min, max, step.least ?? min, step.greatest ?? max].map(Number);
  if (low !== least) yield { text: `the least is ${least}, not ${min}`, isLoose: low < least && !minExact };
  if (high < greatest || (maxExact && high !== greatest)) yield { text: `the greatest is ${greatest}, not ${max}` };
}

/** `fieldAt` gives the field at a path. Each fault is `{ path, text, isLoose }`. */
export async function faultsOf(step, price, fieldAt) {
  const faults = [...priceFaults(await fieldAt(price), step)].map((fault) => ({ path: price, ...fault }));
  for (const path of Object.keys({ ...step.available, ...step.blocked })) {
    for (const fault of valueFaults(await fieldAt(path), step.available?.[path], step.blocked?.[path])) {
      faults.push({ path, ...fault });
    }
  }
  return faults;
}
