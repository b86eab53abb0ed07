import { resolve } from 'node:path';
import { ask } from '../../framework/agents/asks.js';
import { fillAgents } from '../../framework/agents/filling.js';
import type { Profile } from '../../framework/agents/profile.js';
import type { profileMethods } from '../../protocol/methods/profiles.js';
import { targetOf } from '../calls/scope.js';
import type { MethodHandlers, Services } from '../services.js';

function profileOf({ framework }: Services, story: string | undefined): Profile {
  return framework.profileOf(story === undefined ? undefined : framework.active(story));
}

export const profileHandlers = {
  'agent.ask': async (params, { framework, store }, { caller }) => {
    store.database.requireWritable();
    const { story, from, cause } = targetOf(caller, params, framework);
    const { result } = await ask(framework.profileOf(story).agents, story, {
      from,
      intent: params.intent,
      cause,
    });
    return { result };
  },

  'profile.get': ({ story }, services) => {
    const profile = profileOf(services, story);
    const { agents, kind } = profile;
    for (const { url, agent } of services.workspace.index.modules) if (agent) agents.laneOf(url);
    return {
      fresh: kind !== 'console',
      data: services.folders.open(profile),
      agents: agents.home?.id ?? null,
    };
  },

  'profile.fill': async ({ story, ...start }, services) => {
    const profile = profileOf(services, story);
    if (start.data !== undefined)
      await services.folders.copyInto(profile, resolve(services.workspace.root, start.data));
    fillAgents(profile.agents, start);
  },

  'profile.reset': async (_params, { framework, folders, modes, pages, notifier }) => {
    const profile = framework.consoleProfile;
    await Promise.all([...profile.stories].map((story) => story.stop('story-stopped')));
    if (profile.agents.home) await framework.delete(profile.agents.home.id);
    folders.remove(profile);
    modes.forgetStubs([...profile.stories].map(({ id }) => id));
    pages.resetConsoleStorage();
    notifier.touchWorkspace();
  },
} satisfies MethodHandlers<typeof profileMethods>;
