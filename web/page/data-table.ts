// Shows the open data file as a table, with each diagnostic on its cell.

import { html, nothing, render, type TemplateResult } from 'lit';
import { isWorkbook } from '../api/data-files.js';
import type { SheetPreview } from '../api/editor.js';
import type { Diagnostic } from '../worker/index.js';
import { ask } from './editor/services.js';
import { withHints } from './panels/reports.js';
import { contentsOf, kindOf, type ProjectFile } from './project.js';

/** A, B, … Z, AA, as a spreadsheet names its columns. */
function letters(column: number): string {
  return (column < 26 ? '' : letters(Math.floor(column / 26) - 1)) + String.fromCharCode(65 + (column % 26));
}

function table({ name, height, rows, marks }: SheetPreview, diagnostics: Diagnostic[]): TemplateResult {
  const columns = Array.from({ length: Math.max(0, ...rows.map(([, cells]) => cells.length)) }, (_, at) => at);
  const cell = (row: number, column: number, text = '') => {
    const own = marks
      .filter((mark) => mark[0] === row && mark[1] === column)
      .map((mark) => diagnostics[mark[2]] as Diagnostic);
    return html`<td class=${own[0]?.severity ?? nothing}>${text}${own.map((each) => html`<p>${withHints(each)}</p>`)}</td>`;
  };
  const shown = rows.length < height ? `${rows.length} of ${height} rows` : '';
  return html`<table>
    <caption>${[name, shown].filter(Boolean).join(': ')}</caption>
    <tr><td></td>${columns.map((column) => html`<th scope="col">${letters(column)}</th>`)}</tr>
    ${rows.map(([row, cells]) => html`<tr><th scope="row">${row + 1}</th>${columns.map((column) => cell(row, column, cells[column]))}</tr>`)}
  </table>`;
}

export class DataTable {
  readonly #parent: HTMLElement;
  #shown: { file?: ProjectFile; diagnostics?: Diagnostic[] } = {};

  constructor(parent: HTMLElement) {
    this.#parent = parent;
  }

  /** The text of a CSV file stays below its table, to be edited. A workbook has none. */
  async show(file: ProjectFile | undefined, diagnostics: Diagnostic[]): Promise<void> {
    if (file === this.#shown.file && diagnostics === this.#shown.diagnostics) return;
    const shown = { file, diagnostics };
    this.#shown = shown;
    this.#parent.hidden = !file || kindOf(file.name) !== 'data';
    this.#parent.classList.toggle('workbook', isWorkbook(file?.name));
    if (!file || this.#parent.hidden) return;
    const own = diagnostics.filter((each) => each.file === file.name);
    const sheets = await ask('preview', file.name, contentsOf(file), own).catch(() => []);
    if (this.#shown !== shown) return;
    render(
      sheets.length > 0 ? sheets.map((sheet) => table(sheet, own)) : html`<p>This file cannot be read.</p>`,
      this.#parent,
    );
    this.#parent.querySelector('td.error')?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
  }
}
