// The steps that end or restart an instance.
import { agentNameOf } from '../../common/agent-lanes.js';
import { laneOf, pathOf } from '../../framework/paths.js';
import type { StoryEvent } from '../../protocol/schemas/events.js';
import type { KindOfStep } from './kind.js';

type InstanceVerb = 'remove' | 'stop' | 'restart' | 'crash';

function instanceStep<Key extends InstanceVerb>(
  verb: Key,
  isCauseOf: (event: StoryEvent, byConsole: boolean) => boolean,
): KindOfStep<Key> {
  const method: `story.${InstanceVerb}Module` = `story.${verb}Module`;
  return {
    title: (lane) => `${verb.charAt(0).toUpperCase()}${verb.slice(1)} ${lane}`,
    needsRunning: verb === 'crash',
    prepare: (_, { observer: { call, story }, lane }) => ({
      act: () => call(method, { story, path: pathOf(lane) }),
    }),
    record: (event, { lane, byConsole }) => (isCauseOf(event, byConsole) ? lane : undefined),
    toCall: () => ({ method: verb }),
  };
}

export const removeStep = instanceStep('remove', ({ kind }, byConsole) => kind === 'removed' && byConsole);

export const stopStep = instanceStep(
  'stop',
  (event, byConsole) =>
    event.kind === 'instance' && byConsole && event.reason !== 'failed' && event.reason !== 'host-closed',
);

export const restartStep = instanceStep('restart', (event) =>
  event.kind === 'instance'
    ? agentNameOf(laneOf(event.path)) !== undefined && (event.why === 'restarted' || event.why === 'reloaded')
    : event.kind === 'redelivery' && event.why !== 'resumed',
);

export const crashStep = instanceStep('crash', (event, byConsole) => {
  if (event.kind !== 'instance' || event.reason !== 'failed') return false;
  const wasKilledFromOutside = event.cause === undefined && event.error?.message.includes('was killed by');
  return byConsole || event.origin !== undefined || wasKilledFromOutside === true;
});
