import { agentLane, agentNameOf } from '../../common/agent-lanes.js';
import { laneOf, pathOf } from '../../framework/paths.js';
import { valuesOf } from '../../framework/value-words.js';
import { escapeReferences } from '../../scenario-format/variables.js';
import type { KindOfStep } from './kind.js';

export const addStep: KindOfStep<'add'> = {
  title(add, subject) {
    const agent = agentNameOf(subject);
    const start = agent === undefined ? `Add ${subject}` : `Ask ${agent}`;
    return [`${start}: ${add.action ?? add.handler}`, valuesOf(add)].filter(Boolean).join(' · ');
  },
  needsRunning: false,
  prepare: ({ name, surface, action, handler, parameters }, { observer: { call, story }, lane }) => ({
    act: () =>
      call('story.addModule', {
        story,
        name,
        as: pathOf(lane),
        surface,
        intent: { action, handler, parameters },
      }),
  }),
  record(event, { byConsole, variableFor }) {
    if (!byConsole || !('intent' in event && 'from' in event)) return undefined;
    const { action, handler, parameters } = event.intent;
    const as = event.from.length > 0 ? laneOf(event.from) : undefined;
    const written = Object.entries(parameters ?? {}).map(
      ([name, given]) =>
        [name, given.entity ? { entity: variableFor(given.entity) } : escapeReferences(given)] as const,
    );
    return {
      ...escapeReferences({ name: event.path.at(-1) ?? agentLane(''), as, action, handler }),
      parameters: parameters && Object.fromEntries(written),
      surface: 'surface' in event ? event.surface : undefined,
    };
  },
  toCall: ({ name, surface, action, handler, parameters }, wait) => ({
    method: wait === false ? 'send' : 'add',
    values: [name, { action, handler, parameters }],
    options: { surface },
  }),
};
