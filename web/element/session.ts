// The state behind the element: one configuration, and the buyer's actions on it, carried out one at a time.

import type { Configuration, Field, Outcome, Scalar, View } from '../worker/index.js';
import { fieldLabel, lowerFirst, valueLabel } from './wording.js';

export interface Notice {
  text: string;
  /** The field that it is shown at. */
  path?: string;
}

export class Session {
  view: View;
  /** The values of "Complete the rest". They are no decisions, and last until the next one. */
  completion: Map<string, Scalar> | undefined;
  notice: Notice | undefined;
  pending = 0;

  readonly #configuration: Configuration;
  readonly #onUpdate: (hasChanged: boolean) => void;
  // One action can be several steps of the configuration. These hold the number of steps in each.
  readonly #done: number[] = [];
  readonly #undone: number[] = [];
  #queue = Promise.resolve();

  constructor(configuration: Configuration, view: View, onUpdate: (hasChanged: boolean) => void) {
    this.#configuration = configuration;
    this.view = view;
    this.#onUpdate = onUpdate;
  }

  /** Resolves when the actions asked for so far are done. */
  get settled(): Promise<void> {
    return this.#queue;
  }

  get canUndo(): boolean {
    return this.#done.length > 0 || this.completion !== undefined;
  }

  get canRedo(): boolean {
    return this.#undone.length > 0;
  }

  set(field: Field, value: Scalar): void {
    this.#decide(field, () => this.#configuration.set(field.path, value), valueLabel(field, value));
  }

  add(field: Field): void {
    this.#decide(field, () => this.#configuration.add(field.path), fieldLabel(field));
  }

  unset({ path }: Field): void {
    this.#act(path, async () => {
      if (await this.#configuration.unset(path)) await this.#record(1);
    });
  }

  /** Leaves a slot out, and withdraws the decisions inside it, which would else keep it in. */
  remove(field: Field): void {
    this.#act(field.path, async () => {
      const inside = this.view.fields.filter(({ decided, path }) => decided && path.startsWith(`${field.path}.`));
      for (const { path } of inside) await this.#configuration.unset(path);
      if ((await this.#configuration.exclude(field.path)).ok) return this.#record(inside.length + 1);
      for (const _ of inside) await this.#configuration.undo();
      // The withdrawals have replaced whatever could be redone.
      if (inside.length > 0) this.#undone.length = 0;
      this.notice = { path: field.path, text: `Your other choices need ${lowerFirst(fieldLabel(field))}.` };
    });
  }

  undo(): void {
    this.#act(undefined, async () => {
      if (this.completion) this.completion = undefined;
      else await this.#travel(this.#done, this.#undone, () => this.#configuration.undo());
    });
  }

  redo(): void {
    this.#act(undefined, () => this.#travel(this.#undone, this.#done, () => this.#configuration.redo()));
  }

  complete(): void {
    this.#act(undefined, async () => {
      const { status, fields, needs, optimal } = await this.#configuration.complete();
      const needed = this.view.fields.filter(({ path }) => needs.includes(path)).map(fieldLabel);
      if (status === 'possible') this.completion = new Map(fields.map(({ path, value }) => [path, value]));
      if (needed.length > 0) this.notice = { text: `Please fill in: ${needed.join(', ')}.` };
      else if (status !== 'possible') this.notice = { text: 'No complete product was found.' };
      else if (optimal === false) this.notice = { text: 'This is the best product found in the time allowed.' };
    });
  }

  #decide({ path }: Field, decide: () => Promise<Outcome>, subject: string): void {
    this.#act(path, async () => {
      const decisions = async () => JSON.stringify(await this.#configuration.decisions());
      const before = await decisions();
      const { ok, status } = await decide();
      // Deciding the same again is no step.
      if (ok) return before === (await decisions()) ? undefined : this.#record(1);
      const verdict = status === 'unknown' ? 'could not be checked in time' : 'does not go with your other choices';
      this.notice = { path, text: `${subject} ${verdict}.` };
    });
  }

  async #record(steps: number): Promise<void> {
    this.#done.push(steps);
    this.#undone.length = 0;
    await this.#refresh();
  }

  async #travel(from: number[], to: number[], step: () => Promise<boolean>): Promise<void> {
    const steps = from.pop();
    if (steps === undefined) return;
    for (let taken = 0; taken < steps; taken += 1) await step();
    to.push(steps);
    await this.#refresh();
  }

  async #refresh(): Promise<void> {
    this.view = await this.#configuration.view();
    this.completion = undefined;
  }

  #act(path: string | undefined, action: () => Promise<void>): void {
    this.pending += 1;
    this.#onUpdate(false);
    this.#queue = this.#queue.then(async () => {
      const { view, completion } = this;
      this.notice = undefined;
      await action().catch((error: Error) => {
        this.notice = { path, text: error.message };
      });
      this.pending -= 1;
      this.#onUpdate(view !== this.view || completion !== this.completion);
    });
  }
}
