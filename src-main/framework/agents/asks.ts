// An ask is stored in the story that it is for, and nowhere else.
import { quote } from '../../common/text/words.js';
import { failureOf, StoryscopeError, type Failure } from '../../protocol/errors.js';
import { MAX_ASK_DEPTH } from '../../protocol/limits.js';
import type { AddResult, InstancePath, Intent, Json } from '../../protocol/values.js';
import { laneOf } from '../paths.js';
import { resolve } from '../resolving/resolver.js';
import type { Answered, Instance } from '../running/instance.js';
import { errorFor } from '../running/mismatches.js';
import { planFor, trimForStorage, type AddPlan } from '../running/plan.js';
import { deliverPrepared } from '../running/prepared-delivery.js';
import type { AddRequest, Story } from '../running/story.js';
import type { Agents } from './agents.js';
import { copyEntities } from './copies.js';
import type { OpenAsk } from './open-asks.js';

export type AskRequest = Omit<AddRequest, 'name' | 'surface'>;

/** Decides which agent gets an ask. The forecast and the ask both come here, so they cannot disagree. */
export function planAsk(
  agents: Agents,
  story: Story | undefined,
  intent: Intent,
  liveInstances: () => number,
): AddPlan & { path: InstancePath } {
  const { index, settings } = agents.workspace;
  const resolution = resolve(intent, index, settings, story?.findEntity, 'agent');
  const url = (resolution.candidates[0] ?? resolution.rejected[0])?.url;
  const path = url !== undefined && index.get(url)?.agent ? agents.pathOf(url) : [];
  const instance = agents.home?.occupant(path);
  const occupant = instance && { url: instance.placement.url, backlog: instance.backlog };
  return {
    ...planFor(
      path,
      resolution,
      { occupant, liveInstances: occupant ? 0 : liveInstances() },
      settings.limits,
    ),
    path,
  };
}

/** An agent that asks while it serves a story asks for that story. */
function placeOf(
  agents: Agents,
  asker: Story,
  cause: number | undefined,
): { story: Story; cause?: number; depth: number } {
  const origin = asker.hostsAgents ? agents.guests.origins.of(cause) : undefined;
  if (!origin) return { story: asker, cause, depth: 1 };
  const depth = origin.depth + 1;
  return agents.guests.has(origin.story)
    ? { story: origin.story, cause: origin.seq, depth }
    : { story: asker, depth };
}

function refuse(
  story: Story,
  request: AskRequest,
  { path, resolution }: { path: InstancePath; resolution?: AddPlan['resolution'] },
  error: Failure,
): never {
  const { from, intent, byConsole, cause } = request;
  const stored = trimForStorage(resolution);
  story.log.append({ kind: 'ask-refused', path, from, intent, error, resolution: stored, byConsole, cause });
  const { details } = errorFor(error, resolution?.mismatch);
  throw new StoryscopeError(error.status, error.message, details);
}

export async function ask(agents: Agents, asker: Story, request: AskRequest): Promise<AddResult> {
  const { from, intent, byConsole, prepare } = request;
  const { story, cause, depth } = placeOf(agents, asker, request.cause);
  copyEntities(intent, asker, story, { cause });
  const withData = story.beginWork();
  const decided = planAsk(agents, story, intent, () => story.context.liveInstances());
  if (decided.outcome === null) return refuse(story, { ...request, cause }, decided, decided.error);
  const { url, outcome } = decided;
  if (depth > MAX_ASK_DEPTH) {
    const message = `Asks nest at most ${MAX_ASK_DEPTH} deep. Do ${quote(laneOf(from))} and ${quote(laneOf(decided.path))} ask in a loop?`;
    return refuse(story, { ...request, cause }, decided, { status: 'LIMIT_EXCEEDED', message });
  }

  const path = agents.join(story, url);
  const { runner } = agents.start(url, 'asked').placement;
  const held = (!prepare && story.context.breakpoints.holds(path, intent)) || undefined;
  const resolution = trimForStorage(decided.resolution);
  const event = story.log.append({
    kind: 'ask',
    path,
    from,
    url,
    outcome,
    intent,
    resolution,
    runner,
    held,
    byConsole,
    withData,
    cause,
  });
  const { home, origins } = agents.guests;

  const result = await new Promise<Json>((resolveAsk, rejectAsk) => {
    const open: OpenAsk = {
      story,
      lane: laneOf(path),
      fail: (message) => record({ error: { status: 'MODULE_EXITED', message } }),
    };
    const record = (answer: Answered): void => {
      if (!agents.open.delete(open)) return;
      story.held.forget(event.seq);
      if ('result' in answer) copyEntities(answer.result, home, story, { cause: event.seq });
      story.log.append({ kind: 'answer', path, settles: event.seq, ...answer });
      if ('error' in answer) rejectAsk(errorFor(answer.error, answer.mismatch, answer.thrown));
      else resolveAsk(answer.result);
    };
    const send = (sent: Intent, instance: Instance): void => {
      copyEntities(sent, story, home, {});
      const ticket = {
        seq: origins.issue({ story, seq: event.seq, depth }),
        time: event.time,
        ask: { seq: event.seq, record },
      };
      // `record` has the answer, whatever it is.
      deliverPrepared(instance, ticket, 'handleIntent', { intent: sent }, prepare).catch(() => undefined);
    };
    const release = (sent: Intent): void => {
      try {
        send(sent, agents.start(url, 'asked'));
      } catch (error) {
        record({ error: failureOf(error) });
      }
    };
    agents.open.add(open);
    if (held) story.held.holdAsk(event.seq, { path, url, intent }, release, (error) => record({ error }));
    else release(intent);
  });
  return { outcome, url, path, result };
}
