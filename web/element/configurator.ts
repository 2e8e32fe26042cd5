// The element itself: it loads a model into a worker, and lays out the form and the summary.

import { html, LitElement, nothing, type PropertyValues, type TemplateResult } from 'lit';
import {
  CoomError,
  type LoadOptions,
  load,
  type Model,
  type Source,
  type SourceFile,
  type View,
} from '../worker/index.js';
import { type Entry, entriesOf, matching, treeOf } from './outline.js';
import { rows } from './rows.js';
import { Session } from './session.js';
import { styles } from './styles.js';
import { summary } from './summary.js';
import { numberLabel } from './wording.js';

/** Rows are added in batches of this size as the buyer scrolls, so that thousands of fields cost nothing up front. */
const BATCH = 60;
const SEARCHABLE_FROM = 25;
const SECONDS_PER_CALL = 20;

export class CoomConfigurator extends LitElement {
  static override properties = { src: { type: String } };
  static override styles = styles;

  /** The address of a model. Its file name picks the dialect. */
  declare src: string | undefined;

  #model: Model | undefined;
  #session: Session | undefined;
  #failure: Error | undefined;
  /** Stands for the latest opening, while it is under way. An earlier one that ends later is dropped. */
  #opening: symbol | undefined;
  #query = '';
  #limit = BATCH;
  #endOfRows: IntersectionObserver | undefined;

  /** The latest view. A `coom-change` event follows each change. */
  get view(): View | undefined {
    return this.#session?.view;
  }

  /** Shows a model from text or bytes, as `load` takes them. What is wrong with it is shown, not thrown. */
  open(source: Source | SourceFile[], options?: LoadOptions): Promise<void> {
    return this.#open(() => load(source, options));
  }

  async #open(loadModel: () => Promise<Model>): Promise<void> {
    const opening = Symbol();
    void this.#model?.dispose();
    this.#model = this.#session = this.#failure = undefined;
    this.#opening = opening;
    this.#search('');
    try {
      const model = await loadModel();
      if (this.#opening !== opening) return await model.dispose();
      this.#model = model;
      const configuration = await model.configure({ timeLimit: SECONDS_PER_CALL });
      this.#session = new Session(configuration, await configuration.view(), (hasChanged) => this.#show(hasChanged));
    } catch (error) {
      if (this.#opening !== opening) return;
      this.#failure = error as Error;
    }
    this.#opening = undefined;
    this.#show(this.#session !== undefined);
  }

  #show(hasChanged: boolean): void {
    this.requestUpdate();
    if (hasChanged) this.dispatchEvent(new Event('coom-change', { bubbles: true, composed: true }));
  }

  #search(query: string): void {
    this.#query = query;
    this.#limit = BATCH;
    this.requestUpdate();
  }

  #showMore(): void {
    this.#limit += BATCH;
    this.requestUpdate();
  }

  protected override willUpdate(changed: PropertyValues<this>): void {
    const { src } = this;
    if (changed.has('src') && src) void this.#open(() => download(src));
  }

  protected override updated(): void {
    this.#endOfRows ??= new IntersectionObserver(
      (sightings) => sightings.some(({ isIntersecting }) => isIntersecting) && this.#showMore(),
      { rootMargin: '600px' },
    );
    this.#endOfRows.disconnect();
    const more = this.renderRoot.querySelector('.more');
    if (more) this.#endOfRows.observe(more);
  }

  protected override render(): TemplateResult {
    const isBusy = this.#opening !== undefined || (this.#session?.pending ?? 0) > 0;
    return html`<div class="frame" aria-busy=${isBusy}>${this.#content()}</div>`;
  }

  #content(): TemplateResult | typeof nothing {
    const session = this.#session;
    if (this.#failure) return failure(this.#failure);
    if (!session) return this.#opening ? html`<p class="waiting" role="status">Loading…</p>` : nothing;
    if (session.view.status === 'impossible') return failure(new Error('No product satisfies all of its rules.'));
    const entries = entriesOf(session.view, session.completion);
    return html`${this.#form(entries, session)} ${summary(entries, session)}`;
  }

  #form(entries: Entry[], session: Session): TemplateResult {
    const found = matching(entries, this.#query);
    const { status, messages } = session.view;
    const searchBox = html`
      <input
        class="search"
        type="search"
        aria-label="Search"
        placeholder="Search ${numberLabel(entries.length)} features"
        .value=${this.#query}
        @input=${(event: Event) => this.#search((event.target as HTMLInputElement).value)}
      />`;
    return html`
      <div class="form">
        ${entries.length >= SEARCHABLE_FROM || this.#query ? searchBox : nothing}
        ${status === 'unknown' ? html`<p class="message">Some options could not be checked, and may be refused.</p>` : nothing}
        ${messages.map(({ level, text }) => (level === 'debug' ? nothing : html`<p class="message ${level}">${text}</p>`))}
        ${rows(treeOf(found.slice(0, this.#limit)), session)}
        ${found.length === 0 && this.#query ? html`<p class="waiting">Nothing matches.</p>` : nothing}
        ${found.length > this.#limit ? html`<button class="more" @click=${() => this.#showMore()}>Show more</button>` : nothing}
      </div>`;
  }
}

async function download(src: string): Promise<Model> {
  const response = await fetch(src);
  if (!response.ok) throw new Error(`${src} could not be fetched (status ${response.status}).`);
  const name = new URL(src, document.baseURI).pathname.split('/').pop();
  return load(await response.arrayBuffer(), { name });
}

function failure(error: Error): TemplateResult {
  const diagnostics = error instanceof CoomError ? error.diagnostics : [];
  const items = diagnostics.map(
    ({ file, line, column, message, hints }) => html`
      <li>${message} <span class="mark">${file}, line ${line}, column ${column}. ${hints.join(' ')}</span></li>`,
  );
  return html`
    <div class="failure" role="alert">
      <h2>This model cannot be configured</h2>
      ${items.length > 0 ? html`<ul>${items}</ul>` : html`<p>${error.message}</p>`}
    </div>`;
}
