import type { Step } from '../../scenario-format/definition.js';
import { subjectOf } from '../../scenario-format/steps.js';
import { addStep } from './add.js';
import { entityStep } from './entity.js';
import { hoverStep } from './hover.js';
import { crashStep, removeStep, restartStep, stopStep } from './instance.js';
import type { ActionVerb, Given, KindOfStep } from './kind.js';
import { pressStep } from './press.js';
import { scrollStep } from './scroll.js';
import { setLinkStep } from './set-link.js';
import { storyStep } from './story.js';
import { tapStep } from './tap.js';
import { typeStep } from './type.js';

export const STEP_KINDS: { [Key in ActionVerb]: KindOfStep<Key> } = {
  add: addStep,
  tap: tapStep,
  type: typeStep,
  press: pressStep,
  hover: hoverStep,
  scroll: scrollStep,
  setLink: setLinkStep,
  entity: entityStep,
  remove: removeStep,
  stop: stopStep,
  restart: restartStep,
  crash: crashStep,
  story: storyStep,
};

export const ACTION_VERBS = Object.keys(STEP_KINDS) as ActionVerb[];

/** What a step does, with the kind that knows how. Undefined for a step that only looks. */
export function actionOf<Key extends ActionVerb>(
  step: Step,
): { kind: KindOfStep<Key>; given: Given<Key> } | undefined {
  const verb = ACTION_VERBS.find((one): one is Key => step[one] !== undefined);
  return verb && { kind: STEP_KINDS[verb], given: step[verb] as Given<Key> };
}

export function titleOf(step: Step): string {
  const action = actionOf(step);
  return (
    step.title ??
    step.check ??
    action?.kind.title(action.given, subjectOf(step) ?? '') ??
    (step.expect ? 'Expect' : 'Resize')
  );
}
