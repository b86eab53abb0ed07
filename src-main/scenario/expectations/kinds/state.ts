import { stateOf } from '../../../automation/observer.js';
import { agentNameOf } from '../../../common/agent-lanes.js';
import { isLaunch } from '../../../framework/state/launches.js';
import type { StoryEvent } from '../../../protocol/schemas/events.js';
import type { KindOfExpectation } from '../kind.js';
import { compared, latestOf } from '../observations.js';
import { readValue } from './shared.js';

const isCrash = (event: StoryEvent): boolean => event.kind === 'instance' && event.reason === 'failed';

export const stateExpectation: KindOfExpectation<'state', string> = {
  read: readValue,
  observe(expected, { instance, events }) {
    // An agent starts again at once, so its crash counts until the next action.
    const state =
      instance?.agent && expected === 'failed' && events.some(isCrash) ? 'failed' : stateOf(instance);
    return [{ ...compared('the state', expected, state), at: latestOf(events, 'instance', 'removed') }];
  },
  describe: (state) => [{ keys: [['state']], words: state === 'failed' ? 'has crashed' : `is ${state}` }],
  revise: null,
  record({ lane, events, isRemoved }) {
    if (isRemoved) return 'removed';
    if (agentNameOf(lane) !== undefined) return events.some(isCrash) ? 'failed' : undefined;
    const last = events
      .filter((event) => isLaunch(event) || (event.kind === 'instance' && event.reason))
      .at(-1);
    if (last?.kind !== 'instance' || !last.reason) return undefined;
    return last.state === 'failed' ? 'failed' : 'stopped';
  },
  toMatchers: (state) => [['toHaveState', state]],
};
