// Drafts in IndexedDB, which takes models too large for localStorage. A write never destroys what this page has not
// read: a draft from another tab, or from a later release, is first copied aside.

import { newId, type Project } from './project.js';

const VERSION = 1;
const STORE = 'drafts';

interface Draft extends Project {
  version: number;
  /** Changes with each write. */
  stamp: string;
}

function isReadable(draft: Partial<Draft>): draft is Draft {
  const { version, id, title, files, pictures } = draft;
  if (version !== VERSION || typeof id !== 'string' || typeof title !== 'string' || !pictures) return false;
  const areFiles = Array.isArray(files) && files.length > 0;
  return areFiles && files.every((file) => typeof file?.name === 'string' && typeof file.text === 'string');
}

function openDatabase(): Promise<IDBDatabase> {
  return new Promise((resolve, reject) => {
    const request = indexedDB.open('coomkit-workbench', 1);
    request.onupgradeneeded = () => request.result.createObjectStore(STORE, { keyPath: 'id' });
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

export class Drafts {
  readonly #database = openDatabase();
  readonly #stamps = new Map<string, string>();

  async read(): Promise<Project[]> {
    const store = (await this.#database).transaction(STORE).objectStore(STORE);
    const stored = await new Promise<Partial<Draft>[]>((resolve, reject) => {
      const request = store.getAll();
      request.onsuccess = () => resolve(request.result);
      request.onerror = () => reject(request.error);
    });
    return stored.filter(isReadable).map(({ id, title, files, pictures, stamp }) => {
      this.#stamps.set(id, stamp);
      return { id, title, files, pictures };
    });
  }

  /** Without a project, deletes the draft. Rejects where storage is full or forbidden. One write at a time. */
  async write(id: string, project?: Project): Promise<void> {
    const transaction = (await this.#database).transaction(STORE, 'readwrite');
    const store = transaction.objectStore(STORE);
    const stamp = newId();
    await new Promise((resolve, reject) => {
      transaction.oncomplete = resolve;
      transaction.onabort = () => reject(transaction.error);
      const request = store.get(id);
      request.onsuccess = () => {
        const stored: Draft | undefined = request.result;
        try {
          if (stored && !(this.#stamps.has(id) && stored.stamp === this.#stamps.get(id))) {
            store.put({ ...stored, id: newId(), title: `${stored.title} (other tab)` });
          }
          if (project) store.put({ ...project, version: VERSION, stamp });
          else store.delete(id);
        } catch {
          transaction.abort();
        }
      };
    });
    this.#stamps.set(id, stamp);
  }
}
