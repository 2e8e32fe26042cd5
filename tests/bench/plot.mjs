// Bars on a logarithmic scale, drawn from the document's own tables, so that the two cannot differ.

const [WIDTH, LEFT, RIGHT, ROW] = [800, 200, 130, 34];
/** The scale runs from 0.1 ms to 100 s. */
const TICKS = ['0.1 ms', '1 ms', '10 ms', '100 ms', '1 s', '10 s', '100 s'];
const STEP = (WIDTH - LEFT - RIGHT) / (TICKS.length - 1);

// The plot has its own background, since a viewer's theme need not be the system's.
const STYLE = `
text { font: 12px system-ui, sans-serif; fill: #1f2328 } .title { font-weight: 600 }
.ground { fill: #fff } line { stroke: #d8dee4 } .ours { fill: #0969da } .theirs { fill: #9aa4af }
@media (prefers-color-scheme: dark) {
  text { fill: #e6edf3 } .ground { fill: #0d1117 } line { stroke: #30363d } .ours { fill: #58a6ff } .theirs { fill: #6e7681 }
}`;

function milliseconds(cell) {
  const [, number, unit] = cell.match(/([\d.,]+) (ms|s)\b/) ?? [];
  return Number(number?.replaceAll(',', '')) * (unit === 's' ? 1000 : 1);
}

/** The tables whose second and third columns compare the two, each under the first words of its caption. */
function comparisons(markdown) {
  const tables = markdown.matchAll(
    /^([^.,\n]+).*\n\n\|[^|]+\| coomkit +\| coomsuite +\| ratio .*\n.*\n((?:\|.*\n)+)/gm,
  );
  return [...tables].map(([, title, body]) => {
    const rows = body.split('\n').map((line) => line.split('|').map((cell) => cell.trim()));
    return { title, rows: rows.filter(([, , ours]) => ours).map((row) => row.slice(1, 4)) };
  });
}

const text = (x, y, words, attributes = '') => `<text x="${x}" y="${y}" ${attributes}>${words}</text>`;
const box = (x, y, width, kind) => `<rect x="${x}" y="${y}" width="${width}" height="12" class="${kind}"/>`;

function bar(y, cell, kind) {
  const width = Math.max(1, Math.round((Math.log10(milliseconds(cell)) + 1) * STEP)) || 0;
  return box(LEFT, y, width, kind) + text(LEFT + width + 6, y + 10, cell);
}

export function plot(markdown) {
  const marks = [box(LEFT, 12, 12, 'ours'), text(LEFT + 18, 22, 'coomkit')];
  marks.push(
    box(LEFT + 90, 12, 12, 'theirs'),
    text(LEFT + 108, 22, 'coomsuite (shorter is faster; logarithmic scale)'),
  );
  let y = 34;
  for (const { title, rows } of comparisons(markdown)) {
    marks.push(text(12, y + 16, title, 'class="title"'));
    y += 26;
    for (const [name, ours, theirs] of rows) {
      marks.push(
        text(LEFT - 8, y + 17, name, 'text-anchor="end"'),
        bar(y, ours, 'ours'),
        bar(y + 14, theirs, 'theirs'),
      );
      y += ROW;
    }
  }
  const grid = TICKS.map((label, index) => {
    const x = Math.round(LEFT + index * STEP);
    return `<line x1="${x}" x2="${x}" y1="40" y2="${y}"/>${text(x, y + 16, label, 'text-anchor="middle"')}`;
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${y + 28}" width="${WIDTH}" role="img">`,
    '<title>Times of coomkit and coomsuite</title>',
    `<style>${STYLE}\n</style>`,
    '<rect width="100%" height="100%" class="ground"/>',
    ...grid,
    ...marks,
    '</svg>\n',
  ].join('\n');
}
