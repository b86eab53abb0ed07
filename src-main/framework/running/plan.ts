import { agentNameOf } from '../../common/agent-lanes.js';
import { quote } from '../../common/text/words.js';
import type { Failure } from '../../protocol/errors.js';
import { MAX_PATH_DEPTH, type Limits } from '../../protocol/limits.js';
import type { Resolution } from '../../protocol/schemas/intent.js';
import type { InstancePath, Intent, Outcome } from '../../protocol/values.js';
import type { WorkspaceView } from '../host-interfaces.js';
import { laneOf } from '../paths.js';
import type { FindEntity } from '../resolving/parameter-types.js';
import { resolve } from '../resolving/resolver.js';

export type AddPlan =
  | { outcome: Outcome; url: string; resolution: Resolution }
  | { outcome: null; error: Failure; resolution?: Resolution };

export interface AddContext {
  /** The live instance at the path, if there is one. */
  occupant: { url: string; backlog: number } | undefined;
  liveInstances: number;
  findEntity?: FindEntity;
}

/** Decides what an add does. The forecast and the add both come here, so they cannot disagree. */
export function plan(
  path: InstancePath,
  intent: Intent,
  context: AddContext,
  { index, settings }: WorkspaceView,
): AddPlan {
  const agent = path.length === 1 ? agentNameOf(path[0] ?? '') : undefined;
  if (agent !== undefined && index.named(agent)?.agent) {
    const message = `${quote(laneOf(path))} is the name of an agent's lane, and this intent is for no agent.`;
    return { outcome: null, error: { status: 'INVALID_MOD', message } };
  }
  if (path.length > MAX_PATH_DEPTH) {
    return overLimit(`Instances nest at most ${MAX_PATH_DEPTH} deep (path depth). Does a module add itself?`);
  }
  return planFor(
    path,
    resolve(intent, index, settings, context.findEntity, 'module'),
    context,
    settings.limits,
  );
}

export function planFor(
  path: InstancePath,
  resolution: Resolution,
  { occupant, liveInstances }: AddContext,
  { processes, unansweredIntents }: Limits,
): AddPlan {
  const [winner] = resolution.candidates;
  if (resolution.status !== 'OK' || !winner) {
    const status = resolution.status === 'OK' ? 'NO_MODULES_FOUND' : resolution.status;
    return { outcome: null, error: { status, message: resolution.message ?? '' }, resolution };
  }

  if (!occupant) {
    return liveInstances < processes
      ? { outcome: 'launched', url: winner.url, resolution }
      : overLimit(
          `The limit of ${processes} live processes is reached. Stop a story, or raise limits.processes in storyscope.json.`,
        );
  }
  if (!resolution.candidates.some(({ url }) => url === occupant.url))
    return { outcome: 'replaced', url: winner.url, resolution };
  return occupant.backlog < unansweredIntents
    ? { outcome: 'reused', url: occupant.url, resolution }
    : overLimit(
        `${quote(laneOf(path))} has reached the limit of ${unansweredIntents} unanswered intents (limits.unansweredIntents in storyscope.json).`,
      );
}

function overLimit(message: string): AddPlan {
  return { outcome: null, error: { status: 'LIMIT_EXCEEDED', message } };
}

const EXPLAINED_MODULES = 20;

/** The part of a resolution to store in an event. Undefined for a simple match; long lists are cut. */
export function trimForStorage(resolution: Resolution | undefined): Resolution | undefined {
  if (!resolution) return undefined;
  const { candidates, rejected, warnings } = resolution;
  if (candidates.length === 1 && rejected.length === 0 && warnings.length === 0) return undefined;
  const omitted =
    Math.max(0, candidates.length - EXPLAINED_MODULES) + Math.max(0, rejected.length - EXPLAINED_MODULES);
  if (omitted === 0) return resolution;
  return {
    ...resolution,
    candidates: candidates.slice(0, EXPLAINED_MODULES),
    rejected: rejected.slice(0, EXPLAINED_MODULES),
    warnings: warnings.slice(0, EXPLAINED_MODULES),
    omitted,
  };
}
