// What a console's intent does. It is an ask if it is for an agent, and otherwise adds a module.
import { agentNameOf } from '../common/agent-lanes.js';
import type { Forecast } from '../protocol/schemas/stories.js';
import type { AddResult } from '../protocol/values.js';
import { ask, planAsk } from './agents/asks.js';
import type { Framework } from './framework.js';
import { CONSOLE_PROFILE } from './host-interfaces.js';
import type { ModuleIndex } from './resolving/module-index.js';
import { recipientOf } from './resolving/resolver.js';
import { plan } from './running/plan.js';
import type { AddRequest, Story } from './running/story.js';

/** The name of an agent's lane makes it an ask even if a module declares the action too. So does `agent:` alone. */
function isAsk({ name, intent }: Pick<AddRequest, 'name' | 'intent'>, index: ModuleIndex): boolean {
  const agent = agentNameOf(name);
  return (
    agent === '' || index.named(agent ?? '')?.agent !== undefined || recipientOf(intent, index) === 'agent'
  );
}

export function sendFromConsole(framework: Framework, story: Story, request: AddRequest): Promise<AddResult> {
  return isAsk(request, story.index)
    ? ask(framework.profileOf(story).agents, story, request)
    : story.add(request);
}

/** Says what an intent would do now. A module's own never becomes an ask. */
export function forecastOf(
  framework: Framework,
  id: string,
  { from, name, intent }: AddRequest,
  mayAsk: boolean,
): Forecast {
  const { launcher, workspace } = framework.options;
  const story = framework.find(id);
  story?.log.requireWritable();
  const { agents } = framework.profileOf(story);
  const asked =
    mayAsk && isAsk({ name, intent }, workspace.index)
      ? planAsk(agents, story, intent, () => framework.liveInstances())
      : undefined;
  const path = asked?.path ?? [...from, name];
  const decided =
    asked ??
    story?.plan(path, intent) ??
    plan(path, intent, { occupant: undefined, liveInstances: framework.liveInstances() }, workspace);
  const host = asked ? agents.home : story;
  const occupant = host?.occupant(path);
  const common = {
    path,
    current: occupant?.placement.url ?? null,
    resolution: decided.resolution ?? null,
    ...(asked && { ask: true }),
  };
  if (decided.outcome === null) {
    const { error } = decided;
    return { ...common, outcome: null, url: null, error, cannotRun: null, runner: null, held: false };
  }
  const { outcome, url } = decided;
  const reused = outcome === 'reused' ? occupant : undefined;
  const place = (host ?? story)?.place ?? { story: id, profile: CONSOLE_PROFILE };
  return {
    ...common,
    outcome,
    url,
    error: null,
    cannotRun: reused ? null : launcher.obstacle(place, url),
    runner: (reused ? reused.placement.runner : launcher.runnerFor(place, url)) ?? null,
    held: framework.breakpoints.holds(path, intent) || (reused?.holding ?? false),
  };
}
