// The examples and the drafts. Memory holds them all, so a failing store loses nothing while the page is open.

import { Drafts } from './drafts.js';
import { examples } from './examples.js';
import { newId, type Project, type ProjectFile } from './project.js';

const LAST_OPENED = 'coomkit-workbench-project';

export class Library {
  readonly #drafts = new Drafts();
  readonly #originals = new Map(examples().map((example) => [example.id, example]));
  readonly #projects = new Map(examples().map((example) => [example.id, example]));
  readonly #unsaved = new Set<string>();
  readonly #onChange: () => void;
  #isWriting = false;
  /** Whether the store refused a draft that is still unsaved. */
  hasFailed = false;

  constructor(onChange: () => void) {
    this.#onChange = onChange;
  }

  /** Reads the drafts, and returns the project that was open last. */
  async start(): Promise<Project> {
    for (const draft of await this.#drafts.read().catch(() => [])) {
      // The addresses of an example's pictures change from build to build.
      const pictures = { ...draft.pictures, ...this.#originals.get(draft.id)?.pictures };
      this.#projects.set(draft.id, { ...draft, pictures });
    }
    try {
      return this.get(localStorage.getItem(LAST_OPENED) ?? '');
    } catch {
      return this.get('');
    }
  }

  get projects(): Project[] {
    return [...this.#projects.values()];
  }

  get hasUnsaved(): boolean {
    return this.#isWriting || this.#unsaved.size > 0;
  }

  /** The first example stands in for a project that is gone. */
  get(id: string): Project {
    return this.#projects.get(id) ?? (this.projects[0] as Project);
  }

  isExample({ id }: Project): boolean {
    return this.#originals.has(id);
  }

  isDraft({ id, files, pictures }: Project): boolean {
    const original = this.#originals.get(id);
    if (original?.files.length !== files.length) return true;
    const differs = ({ name, text }: ProjectFile, at: number) => files[at]?.name !== name || files[at].text !== text;
    return original.files.some(differs) || Object.keys(pictures).length !== Object.keys(original.pictures).length;
  }

  remember({ id }: Project): void {
    try {
      localStorage.setItem(LAST_OPENED, id);
    } catch {
      // The next visit starts with the first example, and the drafts are in the menu.
    }
  }

  create(name: string, files: ProjectFile[]): Project {
    let title = name;
    for (let copy = 2; this.projects.some((other) => other.title === title); copy++) title = `${name} ${copy}`;
    const project = { id: newId(), title, files, pictures: {} };
    this.keep(project);
    return project;
  }

  keep(project: Project): void {
    this.#projects.set(project.id, project);
    void this.#save(project.id);
  }

  /** Deletes a draft, or resets an example. */
  discard({ id }: Project): void {
    const original = this.#originals.get(id);
    if (original) this.#projects.set(id, structuredClone(original));
    else this.#projects.delete(id);
    void this.#save(id);
  }

  async #save(changed: string): Promise<void> {
    this.#unsaved.add(changed);
    if (this.#isWriting) return;
    this.#isWriting = true;
    const refused = new Set<string>();
    // The loop also visits what is added while it waits.
    for (const id of this.#unsaved) {
      this.#unsaved.delete(id);
      refused.delete(id);
      const project = this.#projects.get(id);
      await this.#drafts.write(id, project && this.isDraft(project) ? project : undefined).catch(() => refused.add(id));
    }
    for (const id of refused) this.#unsaved.add(id);
    this.hasFailed = refused.size > 0;
    this.#isWriting = false;
    this.#onChange();
  }
}
