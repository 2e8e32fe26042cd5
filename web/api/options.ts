// A misspelt option would change nothing, and nobody would know why. So it gets a warning.

const CONFIGURE = ['timeLimit', 'onProgress'];

const OPTIONS = {
  load: ['name', 'dialect', 'strict', 'timeLimit', 'read'],
  configure: CONFIGURE,
  restore: CONFIGURE,
  check: CONFIGURE,
  test: ['timeLimit'],
  groundTables: ['offset', 'limit', 'rowOffset', 'rowLimit'],
  input: ['name'],
  complete: ['format', 'onSolution', 'timeLimit'],
  solutions: ['limit', 'format', 'onSolution'],
  explain: [],
  count: ['timeLimit'],
  sample: ['count', 'seed', 'format'],
  evaluate: ['partial'],
  bill: ['presentation', 'suggestions', 'language'],
} satisfies Record<string, string[]>;

const given = new Set<string>();

/** Says something on the console, but only once. */
export function warn(message: string): void {
  if (!given.has(message)) console.warn(`coomkit: ${message}`);
  given.add(message);
}

/** The options that a call has, after a warning for each other one. `further` are those that it has in a worker too. */
export function known<Options extends object>(
  call: keyof typeof OPTIONS,
  options: Options | undefined,
  ...further: string[]
): Partial<Options> {
  const names: string[] = [...OPTIONS[call], ...further];
  const list = `its options are ${names.join(', ')}`;
  if (options === undefined || options === null) return {};
  if (typeof options !== 'object') {
    warn(`${call} takes its options as an object; ${list}`);
    return {};
  }
  for (const name of Object.keys(options)) if (!names.includes(name)) warn(`${call} has no option "${name}"; ${list}`);
  const values = names.map((name) => [name, options[name as keyof Options]]);
  return Object.fromEntries(values.filter(([, value]) => value !== undefined));
}
