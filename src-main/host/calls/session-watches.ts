import type { Session } from '../../bus/session.js';
import type { Story } from '../../framework/running/story.js';
import type { Watch } from '../../framework/running/watches.js';
import { limitExceeded } from '../../protocol/errors.js';
import type { CallContext } from '../services.js';

/** Each watch is read after every event of its instance, so leaked watches would slow the story. */
const MAX_WATCHES = 1000;

const removers = new WeakMap<Session, Map<number, () => void>>();

/** Starts a watch that ends when it is cancelled, when its connection closes, or when its instance has gone. */
export function startWatch(
  story: Story,
  id: number,
  watch: Omit<Watch, 'notify'>,
  { caller, session }: CallContext,
): void {
  const own = removers.get(session) ?? new Map<number, () => void>();
  if (!removers.has(session)) void session.closed.then(() => own.forEach((remove) => remove()));
  removers.set(session, own);
  endWatch(session, id);
  if (own.size >= MAX_WATCHES)
    throw limitExceeded(`A connection is limited to ${MAX_WATCHES} watches. End those that are done with.`);
  const remove = story.watches.add({
    ...watch,
    notify: (value, seq) => session.peer.notify('watched', { watch: id, value, seq }),
  });
  own.set(id, remove);
  // An attached process outlives its instance and may run another one, so the watch ends with the instance.
  const placement = caller.role === 'module' ? caller.grant.placement : undefined;
  if (placement?.runner === 'attached') void story.occupant(placement.path)?.gone.then(remove);
}

export function endWatch(session: Session, id: number): void {
  removers.get(session)?.get(id)?.();
  removers.get(session)?.delete(id);
}
