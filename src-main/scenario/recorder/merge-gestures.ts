// Several gestures can be one step: the two clicks of a double click, the pieces of a text, a click and its dialog.
import { toList } from '../../common/collections.js';
import { sameJson } from '../../common/json/same-json.js';
import type { EventOf, StoryEvent } from '../../protocol/schemas/events.js';
import type { Step } from '../../scenario-format/definition.js';
import { escapeReferences } from '../../scenario-format/variables.js';

type Gesture = EventOf<'gesture'>;

/** The earlier step with the answer to its dialog, if it can take one. */
function withAnswer(step: Step, { answer }: Gesture): Step | undefined {
  const verb = (['tap', 'type', 'press'] as const).find((one) => step[one]);
  if (answer === undefined || !verb) return answer === undefined ? step : undefined;
  const answers = [...toList(step[verb]?.answer ?? []), escapeReferences(answer)];
  return { [verb]: { ...step[verb], answer: answers.length > 1 ? answers : answers[0] } };
}

/** It keeps the earlier step's names, which are those of the page as it was before both. */
function withMoreTyping(
  { type: earlier }: Step,
  next: Step,
  gestures: Gesture[],
  hasTapped: boolean,
): Step | undefined {
  if (!earlier || !next.type || earlier.answer !== undefined) return undefined;
  const typings = gestures.filter(({ action }) => action === 'type');
  const keyByKey = typings.every((one) => one.keyByKey) || undefined;
  // The parts of a password must not stand in a scenario.
  if (hasTapped && !keyByKey && !typings[0]?.isPassword) return undefined;
  return { type: { ...earlier, text: next.type.text, keyByKey } };
}

/**
 * One step for an earlier one and the gesture that has come after its `events`, if the two can be one. `next` is the
 * step that the gesture would be by itself. `hasChanged` says whether the earlier step has changed its page.
 */
export function mergedStep(
  { step, events }: { step: Step; events: StoryEvent[] },
  gesture: Gesture,
  next: Step | undefined,
  hasChanged: boolean,
): Step | undefined {
  const gestures = events.filter((event) => event.kind === 'gesture');
  const [first] = gestures;
  // The host's browser does a whole step as one gesture.
  if (
    !first ||
    gesture.byHost ||
    first !== events[0] ||
    first.page !== gesture.page ||
    !sameJson(first.path, gesture.path)
  )
    return undefined;
  if (gesture.action === 'answer') return withAnswer(step, gesture);
  if (gesture.double && step.tap && !step.tap.double) return { tap: { ...step.tap, double: true } };
  if (!gesture.continues || !next) return undefined;
  const hasTapped = events.some(({ kind }) => kind === 'tap');
  if (step.scroll && next.scroll && !hasTapped)
    return { scroll: { ...step.scroll, to: next.scroll.to, across: next.scroll.across } };
  // Typing begins with a click on the field in any case.
  if (step.tap && next.type && !hasTapped && !hasChanged) return next;
  return withMoreTyping(step, next, [...gestures, gesture], hasTapped);
}
