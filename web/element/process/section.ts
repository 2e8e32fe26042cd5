// The schedule's section of the form, and the finishing time that the overview repeats.

import { html, nothing, type TemplateResult } from 'lit';
import type { Entry } from '../../shop/product.js';
import type { Word } from '../../shop/words.js';
import type { Schedule } from '../../worker/index.js';
import { row } from '../rows.js';
import type { Scene } from '../scene.js';
import type { Session } from '../session.js';
import type { Plan } from '../state.js';
import { chart } from './chart.js';
import { foldButton, isUnfolded } from './folding.js';
import { timeText } from './time.js';

/** No activity has this path. */
const WORK = '$work';

/** A schedule stays on the screen until the next is there, so that the page does not jump at each click. */
const latest = new WeakMap<Session, Schedule | undefined>();

function shownSchedule(session: Session): { schedule: Schedule | undefined; isStale: boolean } {
  const { best, isDone } = session.step.plan ?? {};
  if (best || isDone) latest.set(session, best?.schedule);
  return { schedule: latest.get(session), isStale: !best };
}

/** An optimum is the shortest schedule only where the time comes first among what was minimised. */
function verdict({ best, isOptimal, isDone }: Plan): Word | undefined {
  if (!isDone || !best || isOptimal === undefined) return undefined;
  if (!isOptimal) return 'bestFound';
  return (best.costs.find((cost) => cost !== 0) ?? 0) === best.schedule?.end ? 'shortest' : undefined;
}

export function finish({ session, wording }: Scene): TemplateResult {
  const { schedule, isStale } = shownSchedule(session);
  const plan = session.step.plan ?? {};
  const word = verdict(plan);
  return html`
    <p class="finish ${isStale ? 'stale' : ''}">
      <span class="quiet">${wording.say('finish')}</span>
      <strong>${schedule ? timeText(schedule.end, wording) : '–'}</strong>
      ${plan.isDone ? nothing : html`<span class="spinner" role="img" aria-label=${wording.say('working')}></span>`}
      ${word ? html`<span class="mark">${wording.say(word)}</span>` : nothing}
    </p>`;
}

function absence({ session, wording }: Scene): string {
  const { isDone, notice } = session.step.plan ?? {};
  const names = (notice?.paths ?? []).map((path) => wording.pathLabel(path)).join(', ');
  return notice?.text ?? wording.say(notice?.word ?? (isDone ? 'noSchedule' : 'working'), { names });
}

export function section(
  deadline: Entry,
  work: Entry[],
  rows: (entries: Entry[]) => unknown,
  scene: Scene,
): TemplateResult {
  const { session, wording, product } = scene;
  const { schedule, isStale } = shownSchedule(session);
  const isOpen = isUnfolded(WORK, false, scene);
  const limit = deadline.value === undefined ? undefined : Number(deadline.value);
  const isAssumed = schedule && !product.isComplete;
  return html`
    <div class="schedule" part="schedule" aria-busy=${!session.step.plan?.isDone}>
      <div class="timing">
        <div role="status">${finish(scene)}</div>
        ${row(deadline, scene)}
      </div>
      ${schedule ? chart(schedule, limit, isStale, scene) : html`<p class="waiting">${absence(scene)}</p>`}
      ${isAssumed ? html`<p class="quiet">${wording.say('assumed')}</p>` : nothing}
      ${work.length > 0 ? html`<div class="work">${foldButton(WORK, wording.say('workChoices'), isOpen, scene)}</div>` : nothing}
    </div>
    ${isOpen ? rows(work) : nothing}`;
}
