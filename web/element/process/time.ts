// Times as text, and the axis that the activities and the resources share.

import { TIME } from '../../shop/deadline.js';
import type { Wording } from '../../shop/wording.js';

/** A deadline later than so many times the end is left off the axis, where it would squeeze the bars. */
const FARTHEST_DEADLINE = 3;

export interface Axis {
  /** The time at the far edge. */
  span: number;
  ticks: number[];
  deadline?: number;
}

export function axisOf(end: number, wanted: number | undefined): Axis {
  const deadline = wanted !== undefined && wanted <= FARTHEST_DEADLINE * Math.max(end, 1) ? wanted : undefined;
  const span = Math.max(end, deadline ?? 0, 1);
  // Longer numbers need more room, and must not touch on a phone.
  const intervals = span < 1e4 ? 6 : span < 1e6 ? 4 : 3;
  const power = 10 ** Math.max(0, Math.floor(Math.log10(span / intervals)));
  const step = power * ([1, 2, 5].find((factor) => span / (factor * power) <= intervals) ?? 10);
  return { span, deadline, ticks: Array.from({ length: Math.floor(span / step) + 1 }, (_, at) => at * step) };
}

/** As a CSS length within a track. */
export function extent(time: number, { span }: Axis): string {
  return `${(100 * time) / span}%`;
}

export function timeText(time: number, wording: Wording): string {
  return wording.value(TIME, time);
}
