import { isLaunch } from '../../../framework/state/launches.js';
import type { KindOfExpectation } from '../kind.js';
import { compared, latestOf } from '../observations.js';
import { describeIdentity, readValue, replaceWithActual } from './shared.js';

export const processExpectation: KindOfExpectation<'process', 'same' | 'new'> = {
  read: readValue,
  observe(expected, { instance, since, events }) {
    const life = instance?.lives.at(-1);
    let age: string | undefined;
    if (life?.to === null) age = life.from > since.seq ? 'new' : 'same';
    return [{ ...compared('the process', expected, age), at: latestOf(events, 'intent') }];
  },
  describe: (_written, _isDenied, whole) => (whole.outcome || whole.module ? [] : describeIdentity(whole)),
  revise: replaceWithActual('process'),
  record({ sent, answer, events }) {
    const wasReused = sent?.kind === 'intent' && sent.outcome === 'reused' && !answer.error;
    const hasChanged = events.some((event) => isLaunch(event) || (event.kind === 'instance' && event.reason));
    return wasReused && !hasChanged ? 'same' : undefined;
  },
  toMatchers: null,
};
