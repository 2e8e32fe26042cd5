// The element itself: it opens a model in a worker, and ties the session to the page, its address and its form.

import { html, LitElement, nothing, type PropertyValues, type TemplateResult } from 'lit';
import { warn } from '../api/options.js';
import { type Bill, billOf, savedOf } from '../shop/bill.js';
import { withFeatureNames } from '../shop/feature-names.js';
import { layoutOf, NO_PRESENTATION, type Presentation } from '../shop/presentation.js';
import { type Product, productOf } from '../shop/product.js';
import { unknownNames } from '../shop/unknown-names.js';
import { Wording } from '../shop/wording.js';
import {
  type LoadOptions,
  load,
  type Model,
  type Outline,
  type Saved,
  type Source,
  type SourceFile,
  type View,
} from '../worker/index.js';
import { Blocks } from './blocks.js';
import {
  downloadBeside,
  downloadModel,
  type LoadedPresentation,
  loadPresentation,
  splitAddresses,
} from './downloads.js';
import { Focus } from './focus.js';
import { FormControl } from './form-control.js';
import { failure } from './notices.js';
import { Keeping, keptStateOf, tokenOf } from './persistence.js';
import type { Display, Scene } from './scene.js';
import { screen } from './screen.js';
import { Session } from './session.js';
import { paper } from './sheet.js';
import type { KeptState } from './state.js';
import { styles } from './styles/index.js';

export interface OpenOptions extends LoadOptions {
  /** A presentation file's address, or its parsed contents. It stands in for the attribute. */
  presentation?: Presentation | string;
  /** Carries the decisions over, and leaves the current product in place unless the new one loads. */
  keepDecisions?: boolean;
}

const NOTHING_KEPT: KeptState = { decisions: [] };

export class CoomConfigurator extends LitElement {
  static formAssociated = true;
  static override styles = styles;
  static override properties = {
    src: { type: String },
    presentation: { type: String },
    persist: { type: Boolean },
    required: { type: Boolean },
  };

  static override get observedAttributes(): string[] {
    // biome-ignore lint/complexity/noThisInStatic: Lit collects the attributes of the class that is asked.
    return [...super.observedAttributes, 'lang', 'name'];
  }

  /** The address of a model, or those of its files with spaces between. A file's name picks its format and dialect. */
  declare src: string | undefined;
  /** The address of a presentation file. */
  declare presentation: string | undefined;
  /** Keeps the decisions in the page's address and in localStorage. */
  declare persist: boolean;
  /** In a form: it cannot be submitted until the product is complete. */
  declare required: boolean;

  readonly #formControl = new FormControl(this);
  readonly #blocks = new Blocks(this);
  #shown: { session: Session; outline: Outline; keeping: Keeping; address: string } | undefined;
  #loaded: LoadedPresentation = { presentation: NO_PRESENTATION };
  #wording: Wording | undefined;
  #product: Product | undefined;
  #display: Display = { query: '' };
  /** The schedule's or the tree's. They style some of the same classes, so it goes when its model does. */
  #modelSheet: CSSStyleSheet | undefined;
  #failure: Error | undefined;
  /** The latest opening, while it is under way. An earlier one that ends later is dropped. */
  #opening: { model?: Model } | undefined;
  /** A link is meant for the model that the page opens first. */
  #isLinkRead = false;
  #isTokenUnreadable = false;
  #isPrinting = false;
  #connection: AbortController | undefined;

  constructor() {
    super();
    new Focus(this);
  }

  /** The latest view. A `coom-change` event follows each change. */
  get view(): View | undefined {
    return this.#shown?.session.view;
  }

  /** The bill of materials as it stands, suggestions included. */
  get bill(): Bill | undefined {
    const scene = this.#scene();
    return scene && billOf(scene.product, scene.wording);
  }

  /** The page's address, with the decisions in its fragment. */
  get link(): string | undefined {
    return this.#shown?.keeping.link(tokenOf(this.#shown.session.step));
  }

  /** Shows a model from text or bytes, as `load` takes them. What is wrong with it is reported, not thrown. */
  open(source: Source | SourceFile[], options: OpenOptions = {}): Promise<void> {
    return this.#open(async () => source, options);
  }

  /** The buyer's decisions, as `configuration.save()` gives them. */
  save(): Saved | undefined {
    return this.#shown && savedOf(structuredClone(this.#shown.session.step.decisions));
  }

  /** Puts saved decisions in place of the buyer's, as a step that can be undone. */
  async restore({ format, version, decisions }: Saved): Promise<void> {
    const expected = savedOf([]);
    if (format !== expected.format || version !== expected.version)
      throw new TypeError('these are not saved decisions of version 1');
    if (!this.#shown) throw new TypeError('no model is open');
    this.#shown.session.restore({ decisions });
    await this.#shown.session.settled;
  }

  /** `src` is the address of the model's first file, and is empty for a model that was given as text. */
  async #open(
    read: () => Promise<Source | SourceFile[]>,
    { presentation, keepDecisions, ...options }: OpenOptions,
    src = '',
  ): Promise<void> {
    void this.#opening?.model?.dispose();
    const opening: { model?: Model } = {};
    this.#opening = opening;
    if (!keepDecisions) this.#close();
    this.requestUpdate();
    try {
      const loading = loadPresentation(presentation ?? this.presentation);
      const source = await read();
      opening.model = await load(
        source,
        this.getAttribute('edition') === 'full' ? { edition: 'full', ...options } : options,
      );
      if (this.#opening !== opening) return await opening.model.dispose();
      const imported = opening.model.hasProcess ? import('./process/process.js') : undefined;
      const [outline, loaded, process] = await Promise.all([opening.model.outline(), loading, imported]);
      const tree = outline.tree && new (await import('./tree/tree.js')).Tree(outline.tree);
      const address = src ? new URL(src, document.baseURI).href : document.baseURI;
      const keeping = new Keeping(this.id, (Array.isArray(source) ? source[0]?.name : options.name) ?? '');
      const token = this.#shown ? undefined : this.#keptToken(keeping);
      const session = new Session(opening.model, layoutOf(loaded.presentation), process, tree);
      // A click on the old product while the new one starts is carried over too.
      let kept: KeptState | undefined;
      do {
        await this.#shown?.session.settled;
        kept = this.#shown?.session.kept;
        await session.start(kept ?? (token ? keptStateOf(token) : undefined) ?? NOTHING_KEPT);
        // Receiving a large view and drawing it would together make one long task.
        await new Promise((resume) => setTimeout(resume));
      } while (this.#opening === opening && (kept !== this.#shown?.session.kept || this.#shown?.session.pending));
      if (this.#opening !== opening) return;

      this.#shown?.session.end();
      this.#shown = { session, outline, keeping, address };
      this.#opening = this.#failure = undefined;
      this.#isLinkRead = true;
      this.#isTokenUnreadable = !!token && !keptStateOf(token);
      // Storage is left as it is until the buyer acts, so that looking at a link does not cost them their own draft.
      if (this.persist && !kept) keeping.showInAddress(token);
      session.onUpdate = (hasChanged) => (hasChanged ? this.#keep() : this.requestUpdate());
      session.onImprove = () => this.#announce();
      this.#present(loaded);
      this.#announce();
    } catch (error) {
      void opening.model?.dispose();
      if (this.#opening !== opening) return;
      this.#opening = undefined;
      if (!this.#shown) this.#failure = error as Error;
      this.#report(error as Error);
    }
  }

  #close(): void {
    this.#shown?.session.end();
    this.#shown = this.#failure = this.#product = undefined;
    this.#display = { query: '' };
    this.#updateForm();
  }

  #keptToken(keeping: Keeping): string | undefined {
    return (this.#isLinkRead ? undefined : keeping.linked) ?? (this.persist ? keeping.stored : undefined);
  }

  #followLink(): void {
    const token = this.#shown?.keeping.linked;
    if (!this.#shown || !token || token === tokenOf(this.#shown.session.kept)) return;
    const kept = keptStateOf(token);
    this.#isTokenUnreadable = !kept;
    if (kept) this.#shown.session.restore(kept);
    this.requestUpdate();
  }

  #keep(): void {
    if (this.persist && this.#shown) {
      const { kept } = this.#shown.session;
      const token = kept.decisions.length > 0 || kept.goal ? tokenOf(kept) : undefined;
      this.#shown.keeping.showInAddress(token);
      this.#shown.keeping.store(token);
    }
    this.#isTokenUnreadable = false;
    this.#announce();
  }

  #announce(): void {
    this.#product = undefined;
    this.#updateForm();
    this.requestUpdate();
    this.dispatchEvent(new Event('coom-change', { bubbles: true, composed: true }));
  }

  #report(error: Error): void {
    this.requestUpdate();
    this.dispatchEvent(new CustomEvent('coom-error', { detail: error, bubbles: true, composed: true }));
  }

  #present(loaded: LoadedPresentation): void {
    this.#loaded = loaded;
    this.#wording = this.#product = undefined;
    this.requestUpdate();
    if (loaded.fault) this.#report(loaded.fault);
    if (this.#shown) unknownNames(loaded.presentation, this.#shown.outline).forEach(warn);
  }

  async #changePresentation(address: string | undefined): Promise<void> {
    const loaded = await loadPresentation(address);
    if (this.presentation !== address) return;
    await this.#shown?.session.rearrange(layoutOf(loaded.presentation));
    this.#present(loaded);
  }

  #updateForm(): void {
    this.#formControl.update(this.#scene(), this.required, this.#words());
  }

  #words(): Wording {
    const { presentation } = this.#loaded;
    const outline = this.#shown?.outline;
    this.#wording ??= new Wording(
      outline?.tree ? withFeatureNames(outline.tree, presentation) : presentation,
      outline,
      this.lang,
      navigator.languages,
      this.#shown?.address,
    );
    return this.#wording;
  }

  #scene(): Scene | undefined {
    const session = this.#shown?.session;
    if (!session || session.view.status === 'impossible') return undefined;
    const wording = this.#words();
    this.#product ??= productOf({ ...session.step, fields: session.view.fields }, wording);
    const show = (change: Partial<Display>) => {
      this.#display = { ...this.#display, ...change };
      this.requestUpdate();
    };
    return { session, wording, product: this.#product, display: this.#display, show, link: () => this.link ?? '' };
  }

  /** @internal */
  formResetCallback(): void {
    this.#shown?.session.startOver();
  }

  /** @internal */
  formDisabledCallback(): void {
    this.requestUpdate();
  }

  override attributeChangedCallback(name: string, old: string | null, value: string | null): void {
    super.attributeChangedCallback(name, old, value);
    if (name === 'lang') this.#wording = this.#product = undefined;
    if (name === 'lang' || name === 'name') this.requestUpdate();
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.#connection = new AbortController();
    const { signal } = this.#connection;
    const setPrinting = ({ type }: Event) => {
      this.#isPrinting = type === 'beforeprint';
      this.requestUpdate();
      this.performUpdate();
    };
    addEventListener('hashchange', () => this.#followLink(), { signal });
    addEventListener('beforeprint', setPrinting, { signal });
    addEventListener('afterprint', setPrinting, { signal });
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#connection?.abort();
  }

  protected override willUpdate(changed: PropertyValues<this>): void {
    const { src, presentation } = this;
    if (changed.has('src') && src)
      void this.#open(
        () => downloadModel(src),
        { read: (name, model) => downloadBeside(src, name, model) },
        splitAddresses(src)[0],
      );
    else if (changed.has('presentation') && this.hasUpdated) {
      void this.#changePresentation(presentation);
    }
  }

  protected override updated(): void {
    const { process, tree } = this.#shown?.session ?? {};
    const sheet = (process ?? tree)?.styles.styleSheet;
    const root = this.renderRoot as ShadowRoot;
    if (sheet !== this.#modelSheet) {
      const others = root.adoptedStyleSheets.filter((other) => other !== this.#modelSheet);
      root.adoptedStyleSheets = sheet ? [...others, sheet] : others;
      this.#modelSheet = sheet;
    }
    this.#updateForm();
  }

  protected override render(): TemplateResult {
    const isBusy = this.#opening !== undefined || (this.#shown?.session.pending ?? 0) > 0;
    return html`
      <div class="frame" lang=${this.#words().language} aria-busy=${isBusy} ?inert=${this.matches(':disabled')}>
        ${this.#content()}
      </div>`;
  }

  #content(): TemplateResult | typeof nothing {
    const wording = this.#words();
    const scene = this.#scene();
    if (scene) {
      const faults = [this.#loaded.fault?.message ?? [], this.#isTokenUnreadable ? wording.say('unreadable') : []];
      return html`${this.#isPrinting ? paper(scene) : nothing}${screen(scene, faults.flat(), this.#blocks)}`;
    }
    if (this.#shown || this.#failure) return failure(this.#failure ?? new Error(wording.say('impossible')), wording);
    if (!this.#opening) return nothing;
    return html`<p class="waiting" role="status"><span class="spinner"></span> ${wording.say('loading')}</p>`;
  }
}
