// The lists that lead back to the source: problems, test results and the findings of the check.

import { html } from 'lit';
import type { Diagnostic, Finding, Review, TestReport } from '../../worker/index.js';
import type { Analysis } from '../analysis.js';
import { counted, entry, type Jump, pager, prose } from './wording.js';

const PAGE = 50;
const MAX_REASONS = 12;

export interface Paging {
  offset: number;
  go(offset: number): void;
}

export function paged<Item>(
  noun: string,
  title: string,
  items: Item[],
  paging: Paging,
  row: (item: Item) => unknown,
): unknown {
  const offset = paging.offset < items.length ? paging.offset : 0;
  return html`<div class="heading"><h2>${title}</h2>${pager(noun, offset, PAGE, items.length, paging.go)}</div>
    <ul class="entries">${items.slice(offset, offset + PAGE).map((item) => html`<li>${row(item)}</li>`)}</ul>`;
}

export function withHints({ message, hints }: Diagnostic): unknown {
  return html`${prose(message)}${hints.map((hint) => html`<small>${prose(hint)}</small>`)}`;
}

export function problem(diagnostic: Diagnostic, jump: Jump): unknown {
  const { severity } = diagnostic;
  return html`<li>${entry(severity === 'error' ? 'bad' : 'doubt', severity, withHints(diagnostic), diagnostic, jump)}</li>`;
}

export function problems({ diagnostics, state, good }: Analysis, jump: Jump): unknown {
  const errors = diagnostics.filter(({ severity }) => severity === 'error').length;
  const warnings = diagnostics.length - errors;
  const counts = [errors && counted(errors, 'error'), warnings && counted(warnings, 'warning')].filter(Boolean);
  const summary = counts.join(', ') || (good ? 'No problems' : 'Reading…');
  return html`<p class="summary" role="status" data-state=${state}>${summary}</p>
    <ul class="entries">${diagnostics.map((each) => problem(each, jump))}</ul>`;
}

export function testResults(reports: TestReport[], paging: Paging, jump: Jump): unknown {
  if (reports.length === 0) {
    return html`<div class="empty"><p>There are no tests yet. Add a block like this to a COOM model, or drop a <code>.test</code> file here.</p>
      <pre>${'test "Yellow needs large wheels" {\n    set color = Yellow\n    isBlocked wheel = Small\n}'}</pre></div>`;
  }
  const title = `${reports.filter(({ passed }) => passed).length} of ${counted(reports.length, 'test')} passed`;
  const failedFirst = reports.toSorted((a, b) => Number(a.passed) - Number(b.passed));
  return paged('tests', title, failedFirst, paging, ({ name, file, line, failure }) => {
    const heading = name ?? `Test on line ${line}`;
    if (!failure) return entry('good', 'passed', heading, { file, line }, jump);
    const content = html`${heading}<small><code>${failure.step}</code> ${prose(failure.message)}</small>`;
    const [tone, label] = failure.unknown ? ['doubt', 'unknown'] : ['bad', 'failed'];
    return entry(tone, label, content, { file, line: failure.line, column: failure.column }, jump);
  });
}

function finding(found: Finding, jump: Jump): unknown {
  const causes = [...found.conflict.rules, ...found.conflict.declarations];
  const reasons = causes
    .slice(0, MAX_REASONS)
    .map((cause) => entry('', 'because', prose(cause.explanation), cause, jump));
  const tone = found.kind === 'impossible-model' ? 'bad' : 'doubt';
  return html`${entry(tone, found.kind.replaceAll('-', ' '), prose(found.message), found, jump)}
    <div class="reasons">${reasons}${causes.length > MAX_REASONS ? html`<small>and ${causes.length - MAX_REASONS} more</small>` : ''}</div>`;
}

export function findings({ findings, unchecked, limit }: Review, paging: Paging, jump: Jump): unknown {
  const title =
    findings.length > 0 ? counted(findings.length, 'finding') : limit ? 'No findings so far' : 'No findings';
  return html`${paged('findings', title, findings, paging, (found) => finding(found, jump))}
    <p class="note">The check looks for options and parts that are never possible, conditions that never hold, rules that follow from the others, and traps such as a gap in a price table.</p>
    ${limit ? html`<p class="note">It stopped early: ${limit}.</p>` : ''}
    ${unchecked.slice(0, PAGE).map((text) => html`<p class="note">Not checked: ${prose(text)}</p>`)}
    ${unchecked.length > PAGE ? html`<p class="note">${unchecked.length - PAGE} more were not checked.</p>` : ''}`;
}
