// The rows of the Gantt chart: a bar for each activity, under the composite that it is part of.

import { html, nothing, type TemplateResult } from 'lit';
import { repeat } from 'lit/directives/repeat.js';
import type { ScheduledActivity } from '../../worker/index.js';
import type { Scene } from '../scene.js';
import { foldButton, isUnfolded } from './folding.js';
import { type Axis, extent } from './time.js';

/** At first, as many levels are unfolded as have no more rows than this together. */
const MAX_ROWS = 80;
const MAX_INDENT = 5;

type Contents = Map<string | undefined, ScheduledActivity[]>;

function unfoldedLevels(contents: Contents): number {
  let [level, rows, depth] = [contents.get(undefined) ?? [], 0, -1];
  for (; level.length > 0 && rows + level.length <= MAX_ROWS; depth += 1) {
    rows += level.length;
    level = level.flatMap(({ path }) => contents.get(path) ?? []);
  }
  return level.length > 0 ? depth : Number.POSITIVE_INFINITY;
}

function bar({ start, end, composite }: ScheduledActivity, axis: Axis): TemplateResult {
  const place = `inset-inline-start: ${extent(start, axis)}`;
  if (start === end) return html`<span class="milestone" .style=${place}></span>`;
  return html`<span class="span ${composite ? 'composite' : ''}" .style=${`${place}; width: ${extent(end - start, axis)}`}></span>`;
}

export function activityList(activities: ScheduledActivity[], axis: Axis, scene: Scene): TemplateResult {
  const { wording } = scene;
  const contents: Contents = new Map();
  for (const activity of activities) {
    if (!contents.get(activity.parent)?.push(activity)) contents.set(activity.parent, [activity]);
  }
  const levels = unfoldedLevels(contents);
  const item = (activity: ScheduledActivity, depth: number) => {
    const { path, parent, start, end } = activity;
    const label = wording.pathLabel(path, parent?.split('.').length);
    const [min, max] = [wording.numerals.show(start), wording.numerals.show(end)];
    const times = start === end ? min : wording.say('range', { min, max });
    const isOpen = contents.has(path) && isUnfolded(path, depth < levels, scene);
    return html`
      <li>
        <div class="lane" data-activity=${path} title="${label}: ${times}">
          <div class="caption" .style=${`--depth: ${Math.min(depth, MAX_INDENT)}`}>
            ${contents.has(path) ? foldButton(path, label, isOpen, scene) : html`<span class="leaf">${label}</span>`}
            <span class="times">${times}</span>
          </div>
          <div class="track">${bar(activity, axis)}</div>
        </div>
        ${isOpen ? list(path, depth + 1) : nothing}
      </li>`;
  };
  const list = (parent: string | undefined, depth: number): TemplateResult =>
    html`<ul>${repeat(
      contents.get(parent) ?? [],
      ({ path }) => path,
      (activity) => item(activity, depth),
    )}</ul>`;
  return list(undefined, 0);
}
