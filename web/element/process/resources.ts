// A step chart for each resource: the load on one that is lent and given back, and the level of any other.

import { html, type TemplateResult } from 'lit';
import type { Wording } from '../../shop/wording.js';
import type { ResourceLevel, ResourceProfile } from '../../worker/index.js';
import type { Scene } from '../scene.js';
import type { Axis } from './time.js';

interface Curve {
  steps: ResourceLevel[];
  bottom: number;
  top: number;
  summary: string;
}

function curveOf(resource: ResourceProfile, unit: string | undefined, wording: Wording): Curve {
  const { initial, levels, min, max } = resource;
  const values = levels.map(({ level }) => level);
  const [least, most] = [Math.min(...values), Math.max(...values)];
  // Differences of decimals are not exact in a double.
  const bare = (amount: number) => wording.numerals.show(Number(amount.toPrecision(12)));
  const whole = (amount: number) => (unit ? `${bare(amount)} ${unit}` : bare(amount));
  if (min !== undefined && initial > min && most <= initial && values.at(-1) === initial) {
    const summary = wording.say('load', { max: bare(initial - least), total: whole(initial - min) });
    const steps = levels.map(({ time, level }) => ({ time, level: initial - level }));
    return { steps, bottom: 0, top: initial - min, summary };
  }
  const summary = least === most ? whole(most) : wording.say('range', { min: bare(least), max: whole(most) });
  return { steps: levels, bottom: min ?? Math.min(least, 0), top: max ?? most, summary };
}

/** In a box of 100 by 100, which the style sheet stretches. */
function drawing({ steps, bottom, top }: Curve, { span }: Axis): TemplateResult {
  const x = (time: number) => Math.min(100, (100 * time) / span).toFixed(3);
  const y = (level: number) => (100 - (100 * (level - bottom)) / (top - bottom || 1)).toFixed(3);
  const line = `${steps.map(({ time, level }, at) => (at ? `H${x(time)}V` : 'M0 ') + y(level)).join('')}H100`;
  return html`
    <svg viewBox="0 0 100 100" preserveAspectRatio="none" aria-hidden="true">
      <path class="area" d="${line}V100H0Z" />
      <path d=${line} />
    </svg>`;
}

export function resourceList(resources: ResourceProfile[], axis: Axis, { wording }: Scene): TemplateResult {
  const item = (resource: ResourceProfile) => {
    const { path, name } = resource;
    const slots = wording.slots(path);
    const isUnique = resources.every((other) => other === resource || other.name !== name);
    const label = wording.pathLabel(path, isUnique ? slots.length - 1 : 0);
    const unit = wording.translate(wording.look({ path, name }).unit ?? resource.unit);
    const curve = curveOf(resource, unit, wording);
    return html`
      <li class="lane resource" data-resource=${path}>
        <div class="caption"><span class="leaf">${label}</span> <span class="times">${curve.summary}</span></div>
        <div class="track">${drawing(curve, axis)}</div>
      </li>`;
  };
  return html`<ul>${resources.map(item)}</ul>`;
}
