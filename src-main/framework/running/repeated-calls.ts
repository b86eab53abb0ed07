// Carries out, or skips, the calls that `Repeats` knows to be repeats. A call that is skipped gets a row.
import { getAt, parsePointer } from '../../common/json/json-pointer.js';
import { sameJson } from '../../common/json/same-json.js';
import type { RelaunchReason } from '../../protocol/schemas/events.js';
import type { AddResult, InstancePath, Json, LinkContent } from '../../protocol/values.js';
import { laneOf } from '../paths.js';
import type { Instance } from './instance.js';
import { errorFor } from './mismatches.js';
import { Repeats } from './repeats.js';
import type { AddRequest, Story } from './story.js';

interface Caller {
  /** Empty for the console, whose calls are never repeats. */
  from: InstancePath;
  cause?: number;
}

function repeatsOf(story: Story, { from }: Caller): Repeats | undefined {
  return from.length === 0 ? undefined : story.occupant(from)?.repeats;
}

/** A repeat is no new intent, so no breakpoint holds it. */
export function addOrRepeat(story: Story, request: AddRequest): Promise<AddResult> {
  const { from, name, intent, byConsole, cause } = request;
  const repeats = byConsole ? undefined : repeatsOf(story, request);
  if (!repeats) return story.add(request);
  const path = [...from, name];
  const repeat = repeats.ofAdd(path, intent, cause);
  const isStopped = repeat && !story.occupant(path) && !story.log.state.lanes.get(laneOf(path))?.removed;
  if (isStopped) void story.restart(path, repeats.why);
  const child = story.occupant(path);
  if (!repeat?.answer)
    return repeat && child ? deliverAgain(story, child, request, repeats.why) : story.add(request);

  const { of, answer, url } = repeat;
  story.log.append({
    kind: 'skipped',
    call: 'add',
    path,
    from,
    sent: intent,
    repeats: of,
    answer: answer.seq,
    cause,
  });
  return answer.error
    ? Promise.reject(errorFor(answer.error, answer.mismatch, answer.thrown))
    : Promise.resolve({ outcome: 'reused', url, path, result: answer.result ?? null });
}

/** The child still has this intent, so it gets it again, as its links now are. It may have children of its own. */
async function deliverAgain(
  story: Story,
  child: Instance,
  { from, cause }: Caller,
  why: RelaunchReason,
): Promise<AddResult> {
  const { path, url, runner } = child.placement;
  const lane = story.lane(path);
  const intent = story.now.currentIntent(lane);
  const repeats = child.repeats?.isFresh ? child.repeats : new Repeats(story.log, lane, why);
  const event = story.log.append({
    kind: 'intent',
    path,
    from,
    url,
    outcome: 'reused',
    nth: lane.life.intents + 1,
    intent,
    previous: lane.latestIntent,
    runner,
    repeats: lane.latestIntent,
    cause,
  });
  const result = await child.deliverAgain(event, intent, repeats);
  return { outcome: 'reused', url, path, result };
}

export function skipsWrite(
  story: Story,
  { path, name, pointer, own }: { path: InstancePath; name: string; pointer?: string; own?: boolean },
  { value, entity }: LinkContent,
  caller: Caller,
): boolean {
  const { from, cause } = caller;
  const repeats = repeatsOf(story, caller);
  if (!repeats) return false;
  // After the handler, a write to an empty link goes ahead: the stop may have kept it from being made.
  const isOverwrite = (): boolean =>
    repeats.isFirstWrite(path, JSON.stringify([name, pointer]), { value, entity }, cause) &&
    story.now.link(story.lane(path), name, false).value !== undefined;
  // A watcher hears its link's value as it begins, and would add to a list what it added before the stop.
  const isRepeatedAppend = (): boolean => {
    if (!pointer?.endsWith('/-')) return false;
    const items = getAt(
      story.now.link(story.lane(path), name, own ?? false).value,
      parsePointer(pointer.slice(0, -2)),
    );
    return Array.isArray(items) && sameJson(items.at(-1), value);
  };
  const isSkipped =
    path.length > from.length
      ? repeats.keeps(path, cause) || repeats.hasMovedOn(path, name, cause) || isOverwrite()
      : repeats.isFromStartingWatcher(cause) && isRepeatedAppend();
  if (!isSkipped) return false;
  story.log.append({ kind: 'skipped', call: 'write', path, from, name, cause });
  return true;
}

/** The earlier entity that a relaunched instance gets, in place of a new one. */
export function repeatedEntity(
  story: Story,
  types: string[],
  data: Json,
  caller: Caller,
): string | undefined {
  return repeatsOf(story, caller)?.ofEntity(types, data, caller.cause);
}

/** A resumed handler must not put an entity back as it began. */
export function skipsEntityWrite(story: Story, reference: string, caller: Caller): boolean {
  const { from, cause } = caller;
  if (!repeatsOf(story, caller)?.keepsEntity(reference, cause)) return false;
  story.log.append({ kind: 'skipped', call: 'write', path: from, from, name: reference, cause });
  return true;
}

export function skipsCall(
  story: Story,
  call: 'remove' | 'focus',
  path: InstancePath,
  caller: Caller,
): boolean {
  const { from, cause } = caller;
  const known = repeatsOf(story, caller);
  // An instance that focused itself again would hide the child that was in front.
  const isOwnFocus = call === 'focus' && path.length === from.length;
  if (!(isOwnFocus ? known?.isFromUnchangedHandler(cause) : known?.keeps(path, cause))) return false;
  story.log.append({ kind: 'skipped', call, path, from, cause });
  return true;
}

/** Whether the caller may still read the links of a child that stays removed, as it did the first time. */
export function readsRemoved(story: Story, path: InstancePath, caller: Caller): boolean {
  return repeatsOf(story, caller)?.keeps(path, caller.cause) ?? false;
}
