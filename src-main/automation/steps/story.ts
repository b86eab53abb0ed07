import type { KindOfStep } from './kind.js';

export const storyStep: KindOfStep<'story'> = {
  title: (action) => (action === 'stop' ? 'Stop the story' : 'Resume the story'),
  needsRunning: false,
  prepare: (action, { observer: { call, story } }) => ({ act: () => call(`story.${action}`, { story }) }),
  record(event, { isClosed }) {
    if (event.kind === 'story') return event.state === 'stopped' ? 'stop' : 'resume';
    return event.kind === 'instance' && event.reason === 'host-closed' && !isClosed ? 'stop' : undefined;
  },
  toCall: (method) => ({ method }),
};
