// From a model's text to one answer, in a few words.

import { readTask, report } from './channel.mjs';
import { open } from './open.mjs';

const { instance, timeLimit } = await readTask();

const CALLS = {
  view(configuration, path) {
    const { status, fields } = configuration.view();
    if (status !== 'possible') return status;
    if (!path) return fields.every(({ exact }) => exact) ? 'exact' : 'loose';
    const { kind, min, max, available, exact } = fields.find((field) => field.path === path);
    if (!exact) return 'loose';
    return kind === 'number' ? `${min}..${max}` : `${available.length} options`;
  },
  set(configuration, path, value) {
    const { ok, status, conflict } = configuration.set(path, value);
    if (ok) return 'taken';
    return conflict ? 'refused, with a reason' : status === 'impossible' ? 'unknown' : status;
  },
  complete(configuration) {
    const { status, optimal, costs } = configuration.complete();
    if (status !== 'possible') return status;
    return optimal ? `optimum ${costs}` : 'unknown';
  },
  solve: (configuration) => configuration.solutions({ limit: 1 }).status,
};

const [call, ...parameters] = instance.call;
const start = performance.now();
const answer = CALLS[call](await open(instance, { timeLimit }), ...parameters);
report({ answer, ms: performance.now() - start });
