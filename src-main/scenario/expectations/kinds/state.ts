import { stateOf } from '../../../automation/observer.js';
import { isLaunch } from '../../../framework/state/launches.js';
import type { KindOfExpectation } from '../kind.js';
import { compared, latestOf } from '../observations.js';
import { readValue } from './shared.js';

export const stateExpectation: KindOfExpectation<'state', string> = {
  read: readValue,
  observe: (expected, { instance, events }) => [
    { ...compared('the state', expected, stateOf(instance)), at: latestOf(events, 'instance', 'removed') },
  ],
  describe: (state) => [{ keys: [['state']], words: state === 'failed' ? 'has crashed' : `is ${state}` }],
  revise: null,
  record({ events, isRemoved }) {
    if (isRemoved) return 'removed';
    const last = events
      .filter((event) => isLaunch(event) || (event.kind === 'instance' && event.reason))
      .at(-1);
    if (last?.kind !== 'instance') return undefined;
    return last.state === 'failed' ? 'failed' : 'stopped';
  },
  toMatchers: (state) => [['toHaveState', state]],
};
