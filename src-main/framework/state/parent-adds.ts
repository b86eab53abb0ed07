// The part of the fold that remembers what a parent did to a child, so that a repeat after a relaunch is known.
import type { StoryEvent } from '../../protocol/schemas/events.js';
import { laneOf } from '../paths.js';
import type { Lane, StoryState } from './fold.js';

export interface ParentCall {
  /** Its `intent`, `link` or `skipped` event. */
  seq: number;
  /** For an add that has been answered: its `result` event. */
  answer?: number;
}

/** The first calls are the handler's and the last are the watchers', so it is those between that are dropped. */
const KEPT_AT_EACH_END = 8;

export function foldParentCall(state: StoryState, child: Lane, event: StoryEvent): void {
  if (event.kind === 'result') {
    const call = child.parentCalls.find(({ seq }) => seq === event.settles);
    if (call) call.answer = event.seq;
  }
  if (!('from' in event) || event.from.length === 0 || event.from.length !== child.path.length - 1) return;
  const parent = state.lanes.get(laneOf(event.from));
  if (!parent) return;
  // A child that the handler itself removed is the handler's to add again.
  if (event.kind === 'removed' && (event.cause === parent.latestDelivery || event.cause === parent.life.from))
    child.parentCalls = [];
  const isSkippedRepeat = event.kind === 'skipped' && event.repeats !== undefined;
  if (event.kind !== 'intent' && event.kind !== 'link' && !isSkippedRepeat) return;
  const calls = child.parentCalls.filter(({ seq }) => seq > parent.latestDelivery);
  if (calls.length === 2 * KEPT_AT_EACH_END) calls.splice(KEPT_AT_EACH_END, 1);
  child.parentCalls = [...calls, { seq: event.seq, answer: isSkippedRepeat ? event.answer : undefined }];
}
