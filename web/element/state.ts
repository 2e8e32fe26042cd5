// The data of a session.

import type { Form } from '../generated/types.js';
import type { Suggestions } from '../shop/product.js';
import type { Word } from '../shop/words.js';
import type { Conflict, Decision, Repair, Scalar, Solution, View } from '../worker/index.js';

export type Goal = 'any' | 'best';

/** What a link and `localStorage` keep. Suggestions are no decisions: they are worked out again. */
export interface KeptState {
  decisions: Decision[];
  goal?: Goal;
}

/** How far the search for a step's schedule has come. */
export interface Plan {
  best?: Solution;
  isOptimal?: boolean;
  /** Why there is no schedule. */
  notice?: Notice;
  isDone?: boolean;
}

/** What the screen shows at one step of the history. */
export interface Step extends KeptState {
  view: View;
  form: Form;
  suggestions?: Suggestions;
  plan?: Plan;
}

export interface Notice {
  /** The field that it is shown at. */
  path?: string;
  word?: Word;
  /** Fields to name, or else an error's own message. */
  paths?: string[];
  text?: string;
}

/** A question of why, and its answer. After a refusal it has the repairs. */
export interface Inquiry {
  path: string;
  value: Scalar | undefined;
  conflict: Conflict | undefined;
  isUnchecked?: boolean;
  refused?: { repairs: Repair[] };
}
