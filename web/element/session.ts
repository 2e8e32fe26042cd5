// The state behind the element: one configuration, and the buyer's actions on it, carried out one at a time.

import type { Layout } from '../generated/types.js';
import { savedOf } from '../shop/bill.js';
import type { Suggestions } from '../shop/product.js';
import type { Configuration, Dropped, Edit, Field, Model, Outcome, Repair, Scalar, View } from '../worker/index.js';
import type * as Process from './process/process.js';
import type { Goal, Inquiry, KeptState, Notice, Step } from './state.js';
import { stepFile } from './step-file.js';
import { suggest } from './suggestions.js';
import type { Tree } from './tree/tree.js';

/** Undo reaches further back than so many steps, but without their suggestions. */
const REMEMBERED_STEPS = 200;
const SECONDS_PER_CALL = 20;
/** A completion that took longer, or was cancelled, is not repeated after each click. */
const QUICK_MILLISECONDS = 3000;
/** The count is only an ornament, and not worth more of a buyer's battery. */
const SECONDS_PER_COUNT = 1;
/** Counting waits for a pause between clicks. */
const COUNT_DELAY = 250;

const withdrawal = (path: string): Edit => ({ path, action: 'unset' });

export class Session {
  readonly model: Model;
  /** The code for schedules, where the model has a process. */
  readonly process: typeof Process | undefined;
  /** Where the model is a feature model. */
  readonly tree: Tree | undefined;
  /** It is there once `start` has resolved. */
  step!: Step;
  canUndo = false;
  canRedo = false;
  dropped: Dropped[] = [];
  notice: Notice | undefined;
  inquiry: Inquiry | undefined;
  /** Missing while it is worked out, and where it cannot be. */
  count: bigint | undefined;
  pending = 0;
  /** The search under way, which can be cancelled. */
  search: AbortController | undefined;
  onUpdate: (hasChanged: boolean) => void = () => {};
  /** The suggestions have changed with a better schedule, and not by the buyer's doing. */
  onImprove: () => void = () => {};

  #configuration!: Configuration;
  /** What was to be restored, while some of it is dropped and the buyer has not gone on without it. */
  #unmet: KeptState | undefined;
  /** The history is the configuration's. These are the suggestions that its steps had, by their numbers. */
  readonly #remembered = new Map<number, Pick<Step, 'goal' | 'suggestions' | 'plan'>>();
  #stepNumber = 0;
  /** The step that the buyer started from. Undo goes no further back. */
  #firstStepNumber = 0;
  #queue = Promise.resolve();
  /** The count or the search for a schedule, which runs between actions. */
  #background: AbortController | undefined;
  readonly #slowGoals = new Set<Goal | undefined>();
  #layout: Layout;

  constructor(model: Model, layout: Layout, process?: typeof Process, tree?: Tree) {
    this.model = model;
    this.process = process;
    this.tree = tree;
    this.#layout = layout;
  }

  async start(kept: KeptState): Promise<void> {
    const configuration = await this.model.restore(savedOf(kept.decisions), { timeLimit: SECONDS_PER_CALL });
    void this.#configuration?.dispose();
    this.#configuration = configuration;
    this.#remembered.clear();
    this.#firstStepNumber = (await configuration.position()).step;
    await this.#arrive(await this.#stage(kept.goal));
    this.#drop(configuration.dropped, kept);
    this.#useThePause();
  }

  end(): void {
    this.onUpdate = this.onImprove = () => {};
    this.#background?.abort();
    void this.model.dispose();
  }

  /** Resolves when the actions asked for so far are done. */
  get settled(): Promise<void> {
    return this.#queue;
  }

  /** With the dropped decisions, so that they come back if the next version of the model allows them again. */
  get kept(): KeptState {
    return this.#unmet ?? this.step;
  }

  get view(): View {
    return this.step.view;
  }

  /** The decisions on the paths of `rivals` give way to it. */
  set({ path }: Field, value: Scalar, rivals: string[] = []): void {
    const edits: Edit[] = [...rivals.map(withdrawal), { path, action: 'set', value }];
    this.#edit(path, value, (configuration) => configuration.apply(edits));
  }

  add({ path }: Field): void {
    this.#edit(path, true, (configuration) => configuration.add(path));
  }

  unset({ path }: Field): void {
    this.#edit(path, undefined, (configuration) => configuration.apply([withdrawal(path)]));
  }

  /** `filled` is how many slots its collection shows, which with suggestions can be more than the view has. */
  remove({ path }: Field, filled: number): void {
    this.#edit(path, false, (configuration) => configuration.remove(path, filled));
  }

  repair({ path, value }: Inquiry, repair: Repair): void {
    this.#edit(path, value, (configuration) => configuration.applyRepair(repair));
  }

  startOver(): void {
    this.#act(undefined, async () => {
      const { decisions, goal } = this.step;
      if (decisions.length > 0) await this.#configuration.apply(decisions.map(({ path }) => withdrawal(path)));
      else if (goal) await this.#configuration.checkpoint();
      else return;
      await this.#arrive(await this.#stage(undefined));
    });
  }

  restore(kept: KeptState): void {
    this.#act(undefined, async () => {
      const dropped = await this.#configuration.adopt(savedOf(kept.decisions));
      if (!(await this.#hasMoved())) await this.#configuration.checkpoint();
      await this.#arrive(await this.#stage(kept.goal));
      this.#drop(dropped, kept);
    });
  }

  undo(): void {
    this.#act(undefined, async () => {
      if (this.canUndo && (await this.#configuration.undo())) await this.#revisit();
    });
  }

  redo(): void {
    this.#act(undefined, async () => {
      if (await this.#configuration.redo()) await this.#revisit();
    });
  }

  /** Without a goal, it clears the suggestions. */
  complete(goal: Goal | undefined): void {
    this.#act(undefined, async () => {
      const step = await this.#stage(goal);
      if (step.goal !== goal) return;
      await this.#configuration.checkpoint();
      await this.#arrive(step);
    });
  }

  /** Arranges the product by another presentation. That is no change of the buyer's. */
  rearrange(layout: Layout): Promise<void> {
    this.#act(undefined, async () => {
      this.#layout = layout;
      await this.suggest(this.step, this.step.suggestions);
    });
    return this.#queue;
  }

  /** Puts other suggestions into the present step. */
  async suggest(step: Step, suggestions: Suggestions | undefined): Promise<void> {
    const form = await this.#configuration.form(this.#layout, suggestions);
    Object.assign(step, { form, suggestions });
  }

  explain({ path }: Field, value: Scalar | undefined): void {
    this.#act(path, async () => {
      this.inquiry = { path, value, conflict: (await this.#configuration.explain(path)) ?? undefined };
    });
  }

  exportStep(save: (text: string) => void): void {
    this.#act(undefined, async () => {
      const text = await stepFile(this.model, this.step, SECONDS_PER_CALL);
      if (text) save(text);
      else this.notice = { word: 'notCompleted' };
    });
  }

  tell(notice: Notice): void {
    this.notice = notice;
    this.onUpdate(false);
  }

  closeInquiry(): void {
    this.inquiry = undefined;
    this.onUpdate(false);
  }

  acceptDropped(): void {
    this.dropped = [];
    this.#unmet = undefined;
    this.onUpdate(true);
  }

  #drop(dropped: Dropped[], kept: KeptState): void {
    this.dropped = dropped;
    this.#unmet = dropped.length > 0 ? kept : undefined;
  }

  async #hasMoved(): Promise<boolean> {
    return (await this.#configuration.position()).step !== this.#stepNumber;
  }

  /** A refusal opens the dialog with its reason, as an answer to the field and the value that were clicked. */
  #edit(path: string, value: Scalar | undefined, edit: (configuration: Configuration) => Promise<Outcome>): void {
    this.#act(path, async () => {
      const [outcome, hasMoved] = await Promise.all([edit(this.#configuration), this.#hasMoved()]);
      const { ok, status, conflict, repairs = [] } = outcome;
      if (!ok) this.inquiry = { path, value, conflict, isUnchecked: status === 'unknown', refused: { repairs } };
      if (hasMoved)
        await this.#arrive(await this.#stage(this.#slowGoals.has(this.step.goal) ? undefined : this.step.goal));
    });
  }

  /** The present decisions with their view. */
  async #look(suggestions?: Suggestions): Promise<Step> {
    const configuration = this.#configuration;
    const [decisions, view, form] = await Promise.all([
      configuration.decisions(),
      configuration.view(),
      configuration.form(this.#layout, suggestions),
    ]);
    return { decisions, view, form, suggestions };
  }

  /** The present decisions with the suggestions for a goal. It is dropped if the search was cancelled or found nothing. */
  async #stage(goal: Goal | undefined): Promise<Step> {
    const step = await this.#look();
    const isUnasked = !goal && !this.#slowGoals.has('any') && step.form.isAnswered;
    if (!goal && !isUnasked) return step;
    this.search = new AbortController();
    const started = performance.now();
    this.onUpdate(false);
    const { suggestions, notice } = await suggest(
      this.#configuration,
      // A process may never be proven best. Its suggestions get better between actions, with its schedule.
      this.process ? 'any' : (goal ?? 'any'),
      this.model.hasObjective,
      this.search.signal,
    );
    if (this.search.signal.aborted || performance.now() - started > QUICK_MILLISECONDS)
      this.#slowGoals.add(goal ?? 'any');
    else this.#slowGoals.delete(goal ?? 'any');
    this.search = undefined;
    if (goal) this.notice = notice;
    if (suggestions) await this.suggest(step, suggestions);
    return { ...step, goal: suggestions && goal };
  }

  /** Shows the step that undo or redo has led to, with the suggestions that it had. */
  async #revisit(): Promise<void> {
    const remembered = this.#remembered.get((await this.#configuration.position()).step);
    const { goal, suggestions, plan } = remembered ?? {};
    await this.#arrive(remembered ? { ...(await this.#look(suggestions)), goal, plan } : await this.#stage(undefined));
  }

  async #arrive(step: Step): Promise<void> {
    const { step: number, canUndo, canRedo } = await this.#configuration.position();
    this.#remembered.delete(number);
    this.#remembered.set(number, step);
    const [oldest = number] = this.#remembered.keys();
    if (this.#remembered.size > REMEMBERED_STEPS) this.#remembered.delete(oldest);
    this.step = step;
    this.#stepNumber = number;
    this.canUndo = canUndo && number !== this.#firstStepNumber;
    this.canRedo = canRedo;
    this.#unmet = undefined;
  }

  /** A process is not counted, as each of its schedules would count as a product. */
  #useThePause(): void {
    this.#background?.abort();
    this.#background = new AbortController();
    const { signal } = this.#background;
    setTimeout(
      async () => {
        if (signal.aborted) return;
        if (this.process) return this.process.plan(this, this.#configuration, signal);
        const count = await this.#configuration.count({ signal, timeLimit: SECONDS_PER_COUNT }).catch(() => undefined);
        if (signal.aborted) return;
        this.count = count;
        this.onUpdate(false);
      },
      this.process ? 0 : COUNT_DELAY,
    );
  }

  #act(path: string | undefined, action: () => Promise<void>): void {
    this.#background?.abort();
    this.pending += 1;
    this.inquiry = undefined;
    this.onUpdate(false);
    this.#queue = this.#queue.then(async () => {
      const { step } = this;
      this.notice = undefined;
      await action().catch((error: Error) => {
        this.notice = { path, text: error.message };
      });
      this.pending -= 1;
      if (JSON.stringify(step.decisions) !== JSON.stringify(this.step.decisions)) this.count = undefined;
      if (this.pending === 0 && this.count === undefined) this.#useThePause();
      this.onUpdate(step !== this.step);
    });
  }
}
