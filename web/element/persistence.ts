// A buyer's kept in a link and in localStorage. Both hold the same token, which every later release must read:
// "1." and then, as base64url, the JSON `[goal or null, ...[path, value, action unless it is "set"]]`.

import type { Decision } from '../worker/index.js';
import type { KeptState } from './state.js';

export function tokenOf({ decisions, goal }: KeptState): string {
  const rows = decisions.map(({ path, value, action }) => (action === 'set' ? [path, value] : [path, value, action]));
  const bytes = new TextEncoder().encode(JSON.stringify([goal ?? null, ...rows]));
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
  return `1.${base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '')}`;
}

function isDecision({ path, value, action }: Decision): boolean {
  const isScalar = ['string', 'number', 'boolean'].includes(typeof value);
  return typeof path === 'string' && isScalar && ['set', 'add', 'exclude'].includes(action);
}

/** Undefined where the token is damaged, or of a later version. */
export function keptStateOf(token: string): KeptState | undefined {
  if (!token.startsWith('1.')) return undefined;
  try {
    const binary = atob(token.slice(2).replaceAll('-', '+').replaceAll('_', '/'));
    const [goal, ...rows] = JSON.parse(new TextDecoder().decode(Uint8Array.from(binary, (byte) => byte.charCodeAt(0))));
    const decisions = rows.map(([path, value, action = 'set']: unknown[]) => ({ path, action, value }));
    const isSound = [null, 'any', 'best'].includes(goal) && decisions.every(isDecision);
    return isSound ? { decisions, goal: goal ?? undefined } : undefined;
  } catch {
    return undefined;
  }
}

/** The place of one element's token. The element's id keeps several on a page apart. */
export class Keeping {
  readonly #parameter: string;
  readonly #storageKey: string;

  constructor(id: string, modelName: string) {
    this.#parameter = id ? `coom-${encodeURIComponent(id)}=` : 'coom=';
    this.#storageKey = `coomkit:${location.pathname.replace(/index\.html$/, '')}:${id}:${modelName}`;
  }

  get linked(): string | undefined {
    return this.#fragment()
      .find((part) => part.startsWith(this.#parameter))
      ?.slice(this.#parameter.length);
  }

  get stored(): string | undefined {
    try {
      return localStorage.getItem(this.#storageKey) ?? undefined;
    } catch {
      return undefined;
    }
  }

  /** The page's address with this token, and with whatever else its fragment holds. */
  link(token: string | undefined): string {
    const url = new URL(location.href);
    const others = this.#fragment().filter((part) => part !== '' && !part.startsWith(this.#parameter));
    url.hash = [...others, ...(token ? [this.#parameter + token] : [])].join('&');
    return url.href;
  }

  showInAddress(token: string | undefined): void {
    try {
      history.replaceState(history.state, '', this.link(token));
    } catch {
      // Browsers refuse this in sandboxed frames, and when it comes too often. Storage still has the token.
    }
  }

  store(token: string | undefined): void {
    try {
      if (token) localStorage.setItem(this.#storageKey, token);
      else localStorage.removeItem(this.#storageKey);
    } catch {
      // Storage can be forbidden or full. The address still has the token.
    }
  }

  #fragment(): string[] {
    return location.hash.slice(1).split('&');
  }
}
