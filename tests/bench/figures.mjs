// Statistics, and how they are written. A figure that could not be measured is NaN or undefined, and meets no target.

export function percentile(values, share) {
  return (values ?? []).toSorted((one, other) => one - other)[Math.ceil(share * values?.length) - 1];
}

export const median = (values) => percentile(values, 0.5);

export function geometricMean(values) {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

function written(value, unit) {
  if (!Number.isFinite(value)) return '–';
  return value.toLocaleString('en', { maximumSignificantDigits: value < 10 ? 2 : 3 }) + unit;
}

export const duration = (ms) => (ms >= 1000 ? written(ms / 1000, ' s') : written(ms, ' ms'));
export const megabytes = (mb) => written(mb, ' MB');
export const factor = (ratio) => written(ratio, '×');
export const verdict = (met) => (met ? 'met' : '**missed**');

/** A table in Markdown, padded so that it reads well on a terminal too. */
export function table(caption, head, rows) {
  const cells = [head, ...rows].map((row) => head.map((_, column) => String(row[column] ?? '')));
  const widths = head.map((_, column) => Math.max(3, ...cells.map((row) => row[column].length)));
  const line = (row) => `| ${row.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`;
  const [first, ...others] = cells.map(line);
  return [caption, '', first, line(widths.map((width) => '-'.repeat(width))), ...others].join('\n');
}
