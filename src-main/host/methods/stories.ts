import { resolve } from '../../framework/resolver.js';
import { summaryOf, viewOf } from '../../framework/views.js';
import { senderOf } from '../scope.js';
import type { Handlers } from '../services.js';

export const storyMethods = {
  'intent.resolve': ({ intent }, { workspace }) => resolve(intent, workspace.index, workspace.settings),

  'story.addModule': (params, { framework, store }, { caller }) => {
    store.database.requireWritable();
    const { story: id, base } = senderOf(caller, params, framework);
    const story = framework.open(id);
    const cause = params.cause ?? (caller.role === 'module' ? story.occupant(base)?.handling : undefined);
    return story.add({ from: base, name: params.name, intent: params.intent, cause });
  },

  'story.forecast': (params, { framework }, { caller }) => {
    const { story, base } = senderOf(caller, params, framework);
    return framework.forecast(story, { from: base, name: params.name, intent: params.intent });
  },

  'story.removeModule': (params, { framework }, { caller }) => {
    const { story, base } = senderOf(caller, params, framework);
    return framework.get(story).removeModule([...base, ...params.path], base);
  },

  'story.stopModule': (params, { framework }, { caller }) => {
    const { story, base } = senderOf(caller, params, framework);
    return framework.get(story).stopModule([...base, ...params.path]);
  },

  'story.create': ({ story }, { framework }) => void framework.open(story),
  'story.stop': ({ story }, { framework }) => framework.get(story).stop('story-stopped'),
  'story.resume': ({ story }, { framework }) => framework.active(story).resume(),
  'story.delete': ({ story }, { framework }) => framework.delete(story),

  'story.list': (_params, { framework }) => ({
    stories: framework.stories.map(({ id, log }) => summaryOf(id, log.state)),
  }),

  'story.get': ({ story, at }, { framework }) => {
    const { log } = framework.get(story);
    return viewOf(story, at === undefined ? log.state : log.stateAt(at));
  },
} satisfies Partial<Handlers>;
