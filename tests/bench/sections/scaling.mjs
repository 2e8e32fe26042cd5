// The same model at ten times the size.

import { runProbe } from '../child.mjs';
import { duration, factor, median, megabytes, table, verdict } from '../figures.mjs';
import { cityFleet, generated } from '../instances.mjs';

const GROWTH = 15;
/** "No more", with room for the noise in times of under a millisecond. */
const CLICK_GROWTH = 1.25;

function pair(name, make, size, probe) {
  return { name: `${name} ${size} → ${(10 * size).toLocaleString('en')}`, sizes: [make(size), make(10 * size)], probe };
}

const fleetRows = (instance) => {
  const { figures } = runProbe('clicks', { instance, clicks: 100 });
  return [
    ['first view', figures.firstView, duration, GROWTH],
    ['memory', figures.mb, megabytes, GROWTH],
    ['a click, in the engine', median(figures.engineTimes), duration, CLICK_GROWTH],
    ['a click, with JavaScript', median(figures.times), duration],
  ];
};

const restaurantRows = (instance) => {
  const { figures } = runProbe('decide', { instances: [instance] });
  return [
    ['first solution', figures.status === 'possible' ? figures.ms : undefined, duration, GROWTH],
    ['memory', figures.mb, megabytes, GROWTH],
  ];
};

export const full = () => [
  pair('city fleet', cityFleet, 150, fleetRows),
  pair('restaurant', generated.restaurant, 200, restaurantRows),
];
export const quick = () => [
  pair('fleet', generated.fleet, 30, fleetRows),
  pair('restaurant', generated.restaurant, 30, restaurantRows),
];

function rows({ name, sizes, probe }) {
  const [small, large] = sizes.map(probe);
  return small.map(([what, before, format, most], index) => {
    const [, after] = large[index];
    const target = most ? verdict(after / before <= most) : '';
    return [name, what, format(before), format(after), factor(after / before), target];
  });
}

export function run(pairs) {
  const caption = `Ten times the size. Target: at most ${GROWTH} times the time and memory, and a click that costs the engine no more (${CLICK_GROWTH} times, for noise).`;
  return { tables: [table(caption, ['model', 'figure', 'small', 'large', 'ratio', 'target'], pairs.flatMap(rows))] };
}
