// The part of the fold that remembers what a parent sent to a child, so that a repeat after a relaunch is known.
import type { StoryEvent } from '../../protocol/schemas/events.js';
import type { InstancePath } from '../../protocol/values.js';
import { laneOf } from '../paths.js';

export interface ParentAdd {
  /** Its `intent` or `skipped` event. */
  seq: number;
  /** Its `result` event, once it has been answered. */
  answer?: number;
}

/** What this part of the fold knows of a lane. */
interface Relative {
  path: InstancePath;
  latestDelivery: number;
  life: { from: number };
  parentAdds: ParentAdd[];
}

/** The first adds are the handler's and the last are the watchers', so it is those between that are dropped. */
const KEPT_AT_EACH_END = 8;

export function foldParentAdd(
  lanes: ReadonlyMap<string, Relative>,
  child: Relative,
  event: StoryEvent,
): void {
  if (event.kind === 'result') {
    const add = child.parentAdds.find(({ seq }) => seq === event.settles);
    if (add) add.answer = event.seq;
  }
  if (!('from' in event) || event.from.length === 0 || event.from.length !== child.path.length - 1) return;
  const parent = lanes.get(laneOf(event.from));
  if (!parent) return;
  // A child that the handler itself removed is the handler's to add again.
  if (event.kind === 'removed' && (event.cause === parent.latestDelivery || event.cause === parent.life.from))
    child.parentAdds = [];
  const answer = event.kind === 'skipped' ? event.answer : undefined;
  if (event.kind !== 'intent' && answer === undefined) return;
  const adds = child.parentAdds.filter(({ seq }) => seq > parent.latestDelivery);
  if (adds.length === 2 * KEPT_AT_EACH_END) adds.splice(KEPT_AT_EACH_END, 1);
  child.parentAdds = [...adds, { seq: event.seq, answer }];
}
