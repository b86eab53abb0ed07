import { laneOf } from '../../framework/paths.js';
import { describeStory, summaryOf } from '../../framework/queries/descriptions.js';
import { resolve } from '../../framework/resolving/resolver.js';
import { addOrRepeat, skipsCall } from '../../framework/running/repeated-calls.js';
import type { AddRequest } from '../../framework/running/story.js';
import { forecastOf, sendFromConsole } from '../../framework/sending.js';
import { invalidCommand } from '../../protocol/errors.js';
import type { storyMethods } from '../../protocol/methods/stories.js';
import { waitUntilSettled } from '../activity/settle.js';
import { senderOf, targetOf } from '../calls/scope.js';
import { startWatch } from '../calls/session-watches.js';
import { whyNotDebuggable } from '../debugging/debuggable.js';
import { forChange } from '../profiles/agent-targets.js';
import type { MethodHandlers } from '../services.js';

export const storyHandlers = {
  'intent.resolve': ({ intent }, { workspace }) => resolve(intent, workspace.index, workspace.settings),

  'story.addModule': (params, { framework, store }, { caller }) => {
    store.database.requireWritable();
    const { story: id, base } = senderOf(caller, params, framework);
    const story = framework.open(id);
    const cause = params.cause ?? (caller.role === 'module' ? story.occupant(base)?.handling : undefined);
    const request: AddRequest = {
      from: base,
      name: params.name,
      intent: params.intent,
      surface: params.surface,
      byConsole: (caller.role === 'console' && base.length > 0) || undefined,
      cause,
    };
    return caller.role === 'console'
      ? sendFromConsole(framework, story, request)
      : addOrRepeat(story, request);
  },

  'story.forecast': (params, { framework }, { caller }) => {
    const { story, base } = senderOf(caller, params, framework);
    return forecastOf(
      framework,
      story,
      { from: base, name: params.name, intent: params.intent },
      caller.role === 'console',
    );
  },

  'story.removeModule': (params, { framework }, { caller }) => {
    senderOf(caller, params, framework);
    const { story, path, from, cause } = targetOf(caller, params, framework);
    return skipsCall(story, 'remove', path, { from, cause })
      ? undefined
      : story.removeModule(path, from, cause);
  },

  'story.stopModule': (params, { framework }, { caller }) => {
    senderOf(caller, params, framework);
    const { story, path } = forChange(framework, targetOf(caller, params, framework));
    return story.stopModule(path, caller.role === 'console');
  },

  'story.watchModule': (params, { framework }, call) => {
    const { story, path } = targetOf(call.caller, params, framework);
    const read = (): object => {
      const lane = story.log.state.lanes.get(laneOf(path));
      return { state: lane && !lane.removed ? lane.state : 'absent' };
    };
    startWatch(story, params.watch, { path, self: null, read }, call);
  },

  'story.create': ({ story, fresh, beside }, { framework }) => {
    if (fresh && beside !== undefined) throw invalidCommand('params: give either "fresh" or "beside".');
    framework.open(
      story,
      fresh ? 'fresh' : framework.profileOf(beside === undefined ? undefined : framework.active(beside)),
    );
  },
  'story.settle': (params, services) =>
    waitUntilSettled(services.framework.get(params.story), services, params),
  'story.idle': async ({ story }, services) => {
    const { state } = await waitUntilSettled(services.framework.get(story), services, {
      stalledMs: 0,
      timeoutMs: 0,
    });
    return { idle: state === 'idle', stalled: state === 'waiting-for-input' };
  },
  'story.stop': async ({ story, withAgents }, { framework }) => {
    const found = framework.get(story);
    const { agents, kind } = framework.profileOf(found);
    await found.stop('story-stopped');
    if (withAgents && kind !== 'console') await agents.stop('story-stopped');
  },
  'story.resume': ({ story }, { framework }) => framework.active(story).resume(),
  'story.delete': ({ story }, { framework }) => framework.delete(story),

  'story.list': ({ sizes, withAgents }, { framework, store, scenarios }) => ({
    stories: (withAgents ? framework.lastingStories : framework.stories).map((story) => ({
      ...summaryOf(story),
      ...(scenarios.owns(story.id) && { ofScenario: true }),
      held: story.held.list().length || undefined,
      ...(sizes && { bytes: store.story(story.id).journal.bytes }),
    })),
  }),

  'story.get': ({ story, at }, services) => {
    const found = services.framework.get(story);
    const pauses = at === undefined ? services.debuggers.pausedIn(story) : [];
    const description = describeStory(
      found,
      at,
      pauses.map(({ lane }) => lane),
    );
    return {
      ...description,
      pausedAt: pauses.flatMap(({ lane, frame }) => (frame ? [{ lane, frame }] : [])),
      debuggable: description.instances
        .filter(({ path, url }) => whyNotDebuggable(services, found, path, url) === null)
        .map(({ lane }) => lane),
      failure: services.store.story(story).failure,
    };
  },
} satisfies MethodHandlers<typeof storyMethods>;
