// The ground tables, a page at a time.

import { html } from 'lit';
import type { GroundTable, GroundTables, Model } from '../../worker/index.js';
import { Query } from './query.js';
import { counted, entry, type Jump, pager } from './wording.js';

const TABLES = 10;
const ROWS = 12;
const OPEN_DEFINITIONS = 3;

/** Wide tables get fewer rows, so that a page stays quick to draw. */
const CELLS = 600;

interface Page extends GroundTables {
  offset: number;
  rowOffsets: Map<number, number>;
}

const rowLimitOf = ({ scope }: GroundTable) => Math.max(1, Math.min(ROWS, Math.floor(CELLS / scope.length)));

async function readPage(model: Model, wanted: number, rowOffsets: Map<number, number>): Promise<Page> {
  const { total, tables } = await model.groundTables({ offset: wanted, limit: TABLES, rowLimit: ROWS });
  // An edit may have left fewer tables, or fewer rows.
  if (wanted > 0 && wanted >= total) return readPage(model, 0, new Map());
  const page: Page = { total, tables, offset: wanted, rowOffsets: new Map() };
  for (const [offset, rowOffset] of rowOffsets) {
    const table = tables[offset - wanted];
    if (!table || rowOffset >= table.rowCount) continue;
    table.rows = (await model.groundTables({ offset, limit: 1, rowOffset, rowLimit: ROWS })).tables[0]?.rows ?? [];
    page.rowOffsets.set(offset, rowOffset);
  }
  return page;
}

export class Tables {
  readonly query: Query<Page>;
  readonly #redraw: () => void;
  readonly #jump: Jump;
  #wanted = { offset: 0, rowOffsets: new Map<number, number>() };

  constructor(redraw: () => void, jump: Jump) {
    this.query = new Query(redraw);
    this.#redraw = redraw;
    this.#jump = jump;
  }

  render(model: Model): unknown {
    const wanted = this.#wanted;
    this.query.ask([model, wanted], () => readPage(model, wanted.offset, wanted.rowOffsets));
    return this.query.render((page) => {
      return html`<div class="heading">
          <h2>${counted(page.total, 'ground table')}</h2>
          ${pager('tables', page.offset, TABLES, page.total, (offset) => this.#turn(offset, new Map()))}
        </div>
        <p class="note">What the solver sees: the rules, applied to each part, as tables. <code>#n</code> is an auxiliary variable.</p>
        ${page.tables.map((table, at) => this.#table(table, page.offset + at, page))}`;
    });
  }

  #turn(offset: number, rowOffsets: Map<number, number>): void {
    this.#wanted = { offset, rowOffsets };
    this.#redraw();
  }

  #table(table: GroundTable, index: number, page: Page): unknown {
    const { scope, allows, rows, rowCount, definitions, instance } = table;
    const rowLimit = rowLimitOf(table);
    const title = `${counted(rowCount, 'row')}${instance && `, for ${instance}`}`;
    const turn = (rowOffset: number) => this.#turn(page.offset, new Map(page.rowOffsets).set(index, rowOffset));
    const cell = (text: string) => html`<td class=${text === 'any' ? 'any' : ''}>${text}</td>`;
    const definition = (text: string) => html`<p class="definition">${text}</p>`;
    const further = definitions.slice(OPEN_DEFINITIONS);
    return html`<article class="ground">
      ${entry(allows ? 'good' : 'bad', allows ? 'allows' : 'forbids', title, table, this.#jump)}
      <div class="scroller" tabindex="0" role="group" aria-label="Table ${index + 1}">
        <table>
          <thead><tr>${scope.map((name) => html`<th scope="col">${name}</th>`)}</tr></thead>
          <tbody>${rows.slice(0, rowLimit).map((row) => html`<tr>${row.map(cell)}</tr>`)}</tbody>
        </table>
      </div>
      ${pager(`rows of table ${index + 1}`, page.rowOffsets.get(index) ?? 0, rowLimit, rowCount, turn)}
      ${definitions.slice(0, OPEN_DEFINITIONS).map(definition)}
      ${further.length > 0 ? html`<details><summary>${counted(further.length, 'more definition')}</summary>${further.map(definition)}</details>` : ''}
    </article>`;
  }
}
