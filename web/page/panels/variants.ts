// The project's variants, each of which can take the place of the decisions in the live product.

import { html } from 'lit';
import type { CoomConfigurator } from '../../element/index.js';
import { CoomError, type Diagnostic, type Model } from '../../worker/index.js';
import { SECONDS_PER_CALL } from '../analysis.js';
import { isVariant, type Project, type ProjectFile } from '../project.js';
import { Query } from './query.js';
import { problem } from './reports.js';
import { counted, type Jump } from './wording.js';

const MAX_DIAGNOSTICS = 20;

interface VariantVerdict {
  text: string;
  diagnostics: Diagnostic[];
}

export class Variants {
  readonly #project: Project;
  readonly #configurator: CoomConfigurator;
  readonly #redraw: () => void;
  readonly #jump: Jump;
  readonly #query: Query<VariantVerdict>;
  /** The name of the variant that waits for the product. */
  #asked: string | undefined;

  constructor(project: Project, configurator: CoomConfigurator, redraw: () => void, jump: Jump) {
    this.#project = project;
    this.#configurator = configurator;
    this.#redraw = redraw;
    this.#jump = jump;
    this.#query = new Query(redraw);
  }

  get isRunning(): boolean {
    return this.#query.isRunning;
  }

  close(): void {
    this.#query.cancel();
  }

  ask(name: string): void {
    this.#asked = name;
    this.#redraw();
  }

  /** Applies the variant that was asked for, if any. The product must be showing this model. */
  applyTo(model: Model): void {
    const file = this.#project.files.find(({ name }) => name === this.#asked);
    this.#asked = undefined;
    if (file) this.#query.ask([Symbol()], (signal) => this.#apply(file, model, signal));
  }

  render(): unknown {
    const variants = this.#project.files.filter(isVariant);
    if (variants.length === 0) return undefined;
    const { text = '', diagnostics = [] } = this.#query.answer ?? {};
    return html`<div class="variants">
        ${variants.map(({ name }) => html`<button type="button" @click=${() => this.ask(name)}>Apply ${name}</button>`)}
        <span role="status">${text}</span>
      </div>
      <ul class="entries">${diagnostics.slice(0, MAX_DIAGNOSTICS).map((each) => problem(each, this.#jump))}</ul>`;
  }

  async #apply({ name, text }: ProjectFile, model: Model, signal: AbortSignal): Promise<VariantVerdict> {
    const scratch = model.configure({ timeLimit: SECONDS_PER_CALL });
    try {
      const configuration = await scratch;
      const diagnostics = await configuration.input(text, { name });
      const saved = await configuration.save();
      signal.throwIfAborted();
      await this.#configurator.restore(saved);
      const warnings = diagnostics.length > 0 ? `, with ${counted(diagnostics.length, 'warning')}` : '';
      const isWhole = this.#configurator.save()?.decisions.length === saved.decisions.length;
      const verdict = isWhole ? 'was applied' : 'is not a valid product, and was applied in part';
      return { text: `${name} ${verdict}${warnings}.`, diagnostics };
    } catch (error) {
      const diagnostics = error instanceof CoomError ? error.diagnostics : [];
      const cause = diagnostics.length > 0 ? '' : `: ${(error as Error).message}`;
      return { text: `${name} could not be applied${cause}.`, diagnostics };
    } finally {
      scratch.then((configuration) => configuration.dispose()).catch(() => {});
    }
  }
}
