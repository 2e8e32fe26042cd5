// Loads the project as it is edited. Each edit aborts the load before it, so no stale answer arrives.

import type { Presentation } from '../element/index.js';
import { CoomError, type Diagnostic, load, type Model, type SourceFile } from '../worker/index.js';
import { presentationOf } from './presentation.js';
import { type Project, sourcesOf } from './project.js';

export const SECONDS_PER_CALL = 30;

/** More would only slow the page down. */
const MAX_DIAGNOSTICS = 200;

export class Analysis {
  /** The project's last version that loaded. */
  good: { model: Model; sources: SourceFile[]; presentation?: Presentation } | undefined;
  diagnostics: Diagnostic[] = [];
  state: 'loading' | 'current' | 'broken' = 'loading';
  readonly #onResult: () => void;
  #loading = new AbortController();
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(onResult: () => void) {
    this.#onResult = onResult;
  }

  open(project: Project): void {
    void this.good?.model.dispose();
    this.good = undefined;
    this.diagnostics = [];
    this.#schedule(project, 0);
  }

  /** Waits for a pause in typing, and for a longer one where loading is slow. */
  update(project: Project): void {
    const size = project.files.reduce((sum, { text }) => sum + text.length, 0);
    this.#schedule(project, Math.min(250 + size / 5000, 1200));
  }

  #schedule(project: Project, delay: number): void {
    clearTimeout(this.#timer);
    this.#loading.abort();
    this.#loading = new AbortController();
    this.state = 'loading';
    this.#timer = setTimeout(() => this.#load(project, this.#loading.signal), delay);
  }

  async #load(project: Project, signal: AbortSignal): Promise<void> {
    const sources = sourcesOf(project);
    const { presentation, faults } = presentationOf(project);
    try {
      const model = await load(sources, { signal, timeLimit: SECONDS_PER_CALL, edition: 'full' });
      if (signal.aborted) return await model.dispose();
      void this.good?.model.dispose();
      this.good = { model, sources, presentation: faults.length > 0 ? this.good?.presentation : presentation };
      this.diagnostics = model.warnings;
      this.state = faults.length > 0 ? 'broken' : 'current';
    } catch (error) {
      if (signal.aborted) return;
      const start = { file: sources[0]?.name ?? '', line: 1, column: 1, endLine: 1, endColumn: 1 };
      const placeless: Diagnostic = { ...start, severity: 'error', message: (error as Error).message, hints: [] };
      this.diagnostics = error instanceof CoomError && error.diagnostics.length > 0 ? error.diagnostics : [placeless];
      this.state = 'broken';
    }
    const rank = ({ severity }: Diagnostic) => Number(severity !== 'error');
    this.diagnostics = faults
      .concat(this.diagnostics)
      .sort((a, b) => rank(a) - rank(b))
      .slice(0, MAX_DIAGNOSTICS);
    this.#onResult();
  }
}
