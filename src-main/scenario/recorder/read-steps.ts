// Divides a story's events among the steps that caused them.
import { isFromConsole } from '../../automation/variable-values/classifier.js';
import { plural } from '../../common/text/words.js';
import { laneOf } from '../../framework/paths.js';
import { isRow } from '../../framework/state/fold.js';
import { isDelivery, isSettlement } from '../../framework/state/launches.js';
import { limitExceeded } from '../../protocol/errors.js';
import type { StoryEvent } from '../../protocol/schemas/events.js';
import type { Step } from '../../scenario-format/definition.js';
import { mergedStep } from './merge-gestures.js';
import type { ActionReader } from './recorded-actions.js';
import { deliveryOfStep, expectationsFrom, type Recording } from './recorded-expectations.js';

const MOST_STEPS = 5000;

/** A step, with the events from its own up to the next step's. */
export interface RecordedStep {
  step: Step;
  action: StoryEvent;
  events: StoryEvent[];
}

interface Extent {
  /** The steps begin after this event, and none begins after `to`. */
  start: number;
  to?: number;
  mostSteps?: number;
}

/** Whether the story caught up with an agent for a console's own action, and not for a module's call. */
function isBetweenSteps(events: StoryEvent[], { seq }: StoryEvent): boolean {
  let next = seq;
  while (events[next] && !isRow({ ...events[next], origin: undefined } as StoryEvent)) next++;
  const event = events[next];
  return event !== undefined && (event.kind === 'story' || event.kind === 'tap' || isFromConsole(event));
}

/** A click on an empty part of a page that has led to nothing. Another layout may have a control there. */
function isIdleClick({ action, events }: RecordedStep, { pages }: ActionReader): boolean {
  const isOnNothing = action.kind === 'gesture' && action.action === 'tap' && !action.control;
  const hasEffects = events.some(({ kind }) => kind !== 'gesture' && kind !== 'reading');
  return isOnNothing && !hasEffects && !pages?.hasChanged(laneOf(action.path));
}

/** Each step expects what followed it, with every value as it was. */
export function readSteps(
  events: StoryEvent[],
  reader: ActionReader,
  nameOf: Recording['nameOf'],
  { start, to = Infinity, mostSteps = MOST_STEPS }: Extent,
): RecordedStep[] {
  const { views, entities, pages } = reader;
  const recordedSteps: RecordedStep[] = [];
  const close = (): void => {
    const last = recordedSteps.at(-1);
    if (!last || last.events.length === 0) return;
    if (isIdleClick(last, reader)) return void recordedSteps.pop();
    const { step } = last;
    const sent = deliveryOfStep(last.events);
    const answered = last.events.some((event) => isSettlement(event) && event.settles === sent?.seq);
    if (sent && isDelivery(sent) && sent.kind !== 'redelivery' && !answered) step.wait = false;
    step.sizes = pages?.takeSizes();
    step.expect = expectationsFrom(step, last.events, { views, entities, pages, nameOf });
  };
  const merge = (event: StoryEvent, [next]: Step[]): boolean => {
    const last = recordedSteps.at(-1);
    if (!last || !pages || event.kind !== 'gesture' || event.seq > to) return false;
    const step = mergedStep(last, event, next, pages.hasChanged(laneOf(event.path)));
    if (step) last.step = step;
    else if (event.action === 'answer' && event.answer) reader.noteLoneDialog(event);
    return step !== undefined;
  };

  for (const event of events) {
    if (event.seq === start + 1) reader.startHere();
    const steps = reader.stepsFor(event);
    const caused = merge(event, steps) ? [] : steps;
    // A replacement or removal ends the old process just before its own event; that ending belongs to it.
    const isPrelude =
      event.kind === 'instance' && ['replaced', 'restarted', 'removed'].includes(event.reason ?? '');

    // The story learns of what others have changed only as it asks, so a replay must make that change before the step.
    const isCaughtUp = 'found' in event && event.found === true && event.seq > start;
    if (caused.length > 0 && isCaughtUp) {
      const isLast = isBetweenSteps(events, event);
      if (isLast) close();
      const place = Math.max(0, recordedSteps.length - (isLast ? 0 : 1));
      recordedSteps.splice(place, 0, ...caused.map((step) => ({ step, action: event, events: [] })));
    } else if (caused.length > 0 && event.seq > start) {
      if (event.seq > to) break;
      if (recordedSteps.length + caused.length > mostSteps)
        throw limitExceeded(
          `A recording is limited to ${plural(mostSteps, 'step')}. Save the part up to event ${event.seq - 1}, or export the story's trace.`,
        );
      close();
      recordedSteps.push(
        ...caused.map((step, place) => ({
          step,
          action: event,
          events: place === caused.length - 1 ? [event] : [],
        })),
      );
    } else if (!isPrelude) recordedSteps.at(-1)?.events.push(event);
    reader.follow(event);
  }
  close();
  return recordedSteps;
}
