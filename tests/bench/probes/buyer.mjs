import { seededPicker } from '../random.mjs';

/** A buyer starts again after this many, so that most clicks meet a product that is still wide open. */
const CLICKS_PER_BUYER = 25;

/** Seeded clicks on available values, without end. The caller makes each one before it asks for the next. */
export function* seededClicks(configuration) {
  const pick = seededPicker();
  for (let made = 0; ; ) {
    const open = configuration.view().fields.filter(({ decided, available }) => !decided && available?.length > 1);
    if (open.length === 0 && made === 0) throw new Error('the model has nothing to click on');
    if (open.length === 0 || made === CLICKS_PER_BUYER) {
      for (; made > 0; made -= 1) configuration.undo();
      continue;
    }
    const { path, available } = pick(open);
    yield { path, value: pick(available), isFirst: made === 0 };
    made += 1;
  }
}

/** Milliseconds for `set` and a full `view`. */
export function click(configuration, { path, value }) {
  const start = performance.now();
  if (!configuration.set(path, value).ok) throw new Error(`${path} = ${value} was offered and then refused`);
  configuration.view();
  return performance.now() - start;
}
