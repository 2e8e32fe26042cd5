// Searches for the schedule between a buyer's actions. The search runs in slices, each of which resumes the one
// before, so an action waits for the end of one slice at most.

import { DEADLINE } from '../../shop/deadline.js';
import type { Configuration, Scalar, Solution } from '../../worker/index.js';
import type { Session } from '../session.js';
import type { Plan, Step } from '../state.js';

const SLICE_SECONDS = 0.2;
/** Cancelling can cost the worker its life, which is worth it only for a slice longer than this. */
const LONGEST_AWAITED = 1;
const SECONDS_UNASKED = 3;
/** For a first schedule, and for "Find the best". */
const SECONDS_AT_MOST = 20;

function isWorse(costs: Scalar[], than: Scalar[]): boolean {
  const at = costs.findIndex((cost, place) => cost !== than[place]);
  return at >= 0 && Number(costs[at]) > Number(than[at]);
}

const previousSteps = new WeakMap<Session, Step>();

const deadlineOf = ({ decisions }: Step) => Number(decisions.find(({ path }) => path === DEADLINE)?.value ?? Infinity);

const otherDecisions = ({ decisions }: Step) => JSON.stringify(decisions.filter(({ path }) => path !== DEADLINE));

/** A deadline that the schedule on the screen meets must not make it longer, as a search from nothing could. */
function inherited(step: Step, previous: Step | undefined): Solution | undefined {
  const best = previous?.plan?.best;
  if (!previous || !best?.schedule) return undefined;
  const isMet = best.schedule.end <= deadlineOf(step) && deadlineOf(step) <= deadlineOf(previous);
  return isMet && otherDecisions(step) === otherDecisions(previous) ? best : undefined;
}

/** Works on the plan of the session's step until it is done or the signal aborts. Never rejects. */
export async function plan(session: Session, configuration: Configuration, signal: AbortSignal): Promise<void> {
  const { step } = session;
  step.plan ??= { best: inherited(step, previousSteps.get(session)) };
  previousSteps.set(session, step);
  const { plan } = step;
  // The engine starts afresh after any change, and may then be behind what the step has.
  const take = (solution: Solution) => {
    if (!signal.aborted && !(plan.best && isWorse(solution.costs, plan.best.costs))) plan.best = solution;
  };
  const started = performance.now();
  for (let seconds = SLICE_SECONDS; !plan.isDone; seconds = plan.best ? SLICE_SECONDS : 2 * seconds) {
    const verdict = await slice(configuration, seconds, take, signal);
    if (signal.aborted) return;
    const allowed = plan.best && step.goal !== 'best' ? SECONDS_UNASKED : SECONDS_AT_MOST;
    Object.assign(plan, verdict);
    plan.isDone ||= performance.now() - started > 1000 * allowed;
    await show(session, plan, signal);
  }
}

async function slice(
  configuration: Configuration,
  timeLimit: number,
  onSolution: (solution: Solution) => void,
  signal: AbortSignal,
): Promise<Plan> {
  try {
    const options = { timeLimit, onSolution, signal: timeLimit > LONGEST_AWAITED ? signal : undefined };
    const started = performance.now();
    const completion = await configuration.complete(options);
    const { status, optimal, needs } = completion;
    if (needs.length > 0) return { isDone: true, notice: { word: 'needs', paths: needs } };
    if (status === 'possible') onSolution(completion as Solution);
    // A slice that gives up early has met a limit of size, against which more time is no help.
    const isOutOfTime = status === 'unknown' && performance.now() - started > 500 * timeLimit;
    return { isOptimal: optimal, isDone: !isOutOfTime && optimal !== false };
  } catch (error) {
    return { isDone: true, notice: { text: (error as Error).message } };
  }
}

/** Suggestions follow the schedule, so that the form, the bill and the chart show one product. */
async function show(session: Session, { best }: Plan, signal: AbortSignal): Promise<void> {
  const { step } = session;
  const { suggestions } = step;
  const isSuggested = ({ fields }: Solution) =>
    fields.length === suggestions?.size && fields.every(({ path, value }) => suggestions.get(path) === value);
  if (suggestions && best && !isSuggested(best)) {
    // This fails only where the worker has ended, and then nothing is shown any more.
    await session.suggest(step, new Map(best.fields.map(({ path, value }) => [path, value]))).catch(() => {});
    if (!signal.aborted) session.onImprove();
  } else session.onUpdate(false);
}
