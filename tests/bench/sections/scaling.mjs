// The same model at ten times the size, and the same clicks late in a long session.

import { runProbe } from '../child.mjs';
import { duration, factor, median, megabytes, table, verdict } from '../figures.mjs';
import { cityFleet, generated, priced } from '../instances.mjs';

const GROWTH = 15;
/** "No more", with room for the noise in times of under a millisecond. */
const CLICK_GROWTH = 1.25;
const LONG_SESSION = 200;
const PRICED_SECONDS = 30;

function pair(name, make, size, probe) {
  const sizes = [size, 10 * size];
  const measure = () => sizes.map((each) => probe(make(each)));
  return { name: `${name} ${sizes.map((each) => each.toLocaleString('en')).join(' → ')}`, measure };
}

function longSession(size) {
  const measure = () => {
    const task = { instance: priced.extras(size), clicks: LONG_SESSION };
    const { early, late } = runProbe('long-session', task, PRICED_SECONDS).figures;
    return [early, late].map((times) => [['a click', median(times), duration, CLICK_GROWTH]]);
  };
  return { name: `${size} extras, first clicks → ${LONG_SESSION}th`, measure };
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

const pricedRows = (instance) => {
  const { figures } = runProbe('clicks', { instance, clicks: 50 }, PRICED_SECONDS);
  return [
    ['first view', figures.firstView, duration, GROWTH],
    ['a click', median(figures.times), duration, GROWTH],
  ];
};

export const full = () => [
  pair('city fleet', cityFleet, 150, fleetRows),
  pair('restaurant', generated.restaurant, 200, restaurantRows),
  pair('catalogue options', priced.catalogue, 1000, pricedRows),
  pair('price table rows', priced.priceTable, 500, pricedRows),
  pair('extras', priced.extras, 20, pricedRows),
  pair('defaults', priced.defaults, 400, pricedRows),
  longSession(100),
];
export const quick = () => [
  pair('fleet', generated.fleet, 30, fleetRows),
  pair('restaurant', generated.restaurant, 30, restaurantRows),
  pair('catalogue options', priced.catalogue, 40, pricedRows),
  longSession(12),
];

function rows({ name, measure }) {
  const [small, large] = measure();
  return small.map(([what, before, format, most], index) => {
    const [, after] = large[index];
    const target = most ? verdict(after / before <= most) : '';
    return [name, what, format(before), format(after), factor(after / before), target];
  });
}

export function run(pairs) {
  const caption = `Ten times the size. Target: at most ${GROWTH} times the time and memory, and a click that costs no more in a larger fleet or a longer session (${CLICK_GROWTH} times, for noise).`;
  return { tables: [table(caption, ['model', 'figure', 'small', 'large', 'ratio', 'target'], pairs.flatMap(rows))] };
}
