// The Gantt chart and the resources under it. They are lists whose text says what the drawing shows.

import { html, nothing, type TemplateResult } from 'lit';
import { TIME } from '../../shop/deadline.js';
import type { Schedule } from '../../worker/index.js';
import type { Scene } from '../scene.js';
import { activityList } from './activities.js';
import { resourceList } from './resources.js';
import { type Axis, axisOf, extent } from './time.js';

/** A label that would stick out past the end of the axis stands before its line: one beyond this share of it. */
const LATE = { tick: 0.92, deadline: 0.5 };

function ruler(title: string, axis: Axis, { wording }: Scene): TemplateResult {
  const unit = wording.unit(TIME);
  const tick = (time: number) =>
    html`<span class=${time > LATE.tick * axis.span ? 'late' : ''} .style=${`inset-inline-start: ${extent(time, axis)}`}>${wording.numerals.show(time)}</span>`;
  return html`
    <div class="lane ruler">
      <div class="caption"><h4>${title}</h4>${unit ? html`<span class="times">${unit}</span>` : nothing}</div>
      <div class="track" aria-hidden="true">${axis.ticks.map(tick)}</div>
    </div>`;
}

function grid(axis: Axis, { wording }: Scene): TemplateResult {
  const { ticks, deadline, span } = axis;
  const place = (time: number) => `inset-inline-start: ${extent(time, axis)}`;
  const line = (time: number) =>
    html`<div class="deadline ${time > LATE.deadline * span ? 'late' : ''}" .style=${place(time)}><span>${wording.say('deadline')}</span></div>`;
  return html`
    <div class="grid" aria-hidden="true">
      ${ticks.map((time) => html`<div .style=${place(time)}></div>`)} ${deadline === undefined ? nothing : line(deadline)}
    </div>`;
}

export function chart(
  schedule: Schedule,
  deadline: number | undefined,
  isStale: boolean,
  scene: Scene,
): TemplateResult {
  const { wording, product } = scene;
  const axis = axisOf(schedule.end, deadline);
  const isShown = ({ path }: { path: string }) =>
    !wording.slots(path).some((slot) => wording.look(slot).hidden || product.fields.get(slot.path)?.hidden);
  const resources = schedule.resources.filter(isShown);
  const panel = (title: string, list: unknown) => html`<div>${ruler(title, axis, scene)}${list}</div>`;
  return html`
    <div class="chart ${isStale ? 'stale' : ''}">
      ${grid(axis, scene)}
      ${panel(wording.say('activities'), activityList(schedule.activities.filter(isShown), axis, scene))}
      ${resources.length > 0 ? panel(wording.say('resources'), resourceList(resources, axis, scene)) : nothing}
    </div>`;
}
