// Keeps a form of thousands of rows light: it is cut into blocks, and only those near the screen have their rows.

import { html, nothing, type ReactiveController, type ReactiveElement, type TemplateResult } from 'lit';

const BLOCK_SIZE = 12;
/** A form up to this size is all there, for the browser's own search. */
export const MAX_WHOLE = 150;
const ESTIMATED_ROW_HEIGHT = 72;
const MARGIN = '600px';

export class Blocks implements ReactiveController {
  readonly #host: ReactiveElement;
  readonly #near = new Set<string>();
  readonly #heights = new Map<string, number>();
  readonly #observed = new Set<Element>();
  #observer: IntersectionObserver | undefined;

  constructor(host: ReactiveElement) {
    this.#host = host;
    host.addController(this);
  }

  render<Item>(name: string, items: Item[], draw: (items: Item[]) => unknown): TemplateResult[] {
    return Array.from({ length: Math.ceil(items.length / BLOCK_SIZE) }, (_, at) => {
      const key = `${name} ${at}`;
      const block = items.slice(at * BLOCK_SIZE, (at + 1) * BLOCK_SIZE);
      // The first and the last are where the Tab key comes in.
      const isDrawn = this.#near.has(key) || at === 0 || (at + 1) * BLOCK_SIZE >= items.length;
      const style = isDrawn ? '' : `height: ${this.#heights.get(key) ?? block.length * ESTIMATED_ROW_HEIGHT}px`;
      return html`<div data-block=${key} .style=${style}>${isDrawn ? draw(block) : nothing}</div>`;
    });
  }

  hostUpdated(): void {
    // `scrollMargin` does for a scrolling pane around the element what `rootMargin` does for the window.
    const margins = { rootMargin: MARGIN, scrollMargin: MARGIN };
    this.#observer ??= new IntersectionObserver((sightings) => this.#see(sightings), margins);
    for (const block of this.#observed) {
      if (block.isConnected) continue;
      this.#observer.unobserve(block);
      this.#observed.delete(block);
    }
    for (const block of this.#host.renderRoot.querySelectorAll('[data-block]')) {
      this.#observer.observe(block);
      this.#observed.add(block);
    }
  }

  #see(sightings: IntersectionObserverEntry[]): void {
    for (const { target, isIntersecting, boundingClientRect } of sightings) {
      const key = target.getAttribute('data-block') ?? '';
      if (isIntersecting) this.#near.add(key);
      else if (!target.matches(':focus-within') && this.#near.delete(key))
        this.#heights.set(key, boundingClientRect.height);
    }
    this.#host.requestUpdate();
  }
}
