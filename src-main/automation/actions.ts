import { sameJson } from '../common/json/same-json.js';
import { didYouMean } from '../common/text/nearest.js';
import { plural, quote } from '../common/text/words.js';
import { laneOf, pathOf } from '../framework/paths.js';
import { StoryscopeError } from '../protocol/errors.js';
import type { Mismatch } from '../protocol/schemas/scenarios.js';
import type { Json } from '../protocol/values.js';
import type { Step } from '../scenario-format/definition.js';
import { instanceVerbOf, subjectOf } from '../scenario-format/steps.js';
import { spell } from '../scenario-format/variables.js';
import { expectedText, type Variables } from '../scenario-format/wildcards.js';
import type { Answer } from './answers.js';
import type { TextPattern } from './match.js';
import type { Observer } from './observer.js';
import { controlsOf, findControls, pagesOf, type Control } from './view-lines.js';

/** A step that is ready to be carried out, or what it is still waiting for. */
export type Prepared = { act(): Promise<Answer>; lane?: string } | { missing: Mismatch };

/** Patterns to find the step's instance and its control by, in the place of the names that it gives. */
export interface Finders {
  lane?: TextPattern;
  label?: TextPattern;
}

/** The names in a step that have a wildcard. */
export function findersOf(written: Step, variables: Variables): Finders {
  const [lane, label] = [
    written.add ? written.add.as : subjectOf(written),
    written.tap?.on ?? written.type?.into,
  ]
    .map((name) => expectedText(name ?? '', variables))
    .map((name) => (typeof name === 'string' ? undefined : name));
  return { lane, label };
}

const INSTANCE_METHODS = {
  remove: 'story.removeModule',
  stop: 'story.stopModule',
  restart: 'story.restartModule',
  crash: 'story.crashModule',
} as const;

const done = (): Answer => ({ result: null });

/** Finds what a step acts on. Like a person, a step waits for its instance and its control to be there. */
export async function prepare(
  step: Step,
  observer: Observer,
  variables: Map<string, Json>,
  finders: Finders = {},
): Promise<Prepared> {
  const { call, story } = observer;
  const { add, entity } = step;
  if (step.story)
    return { act: () => call(step.story === 'stop' ? 'story.stop' : 'story.resume', { story }).then(done) };
  if (entity) {
    const { name, type, data } = entity;
    return {
      act: () =>
        call('entity.create', { story, type, data }).then(({ reference }) => {
          variables.set(name, reference);
          return done();
        }),
    };
  }

  const matching = finders.lane === undefined ? [] : await observer.lanesLike(finders.lane);
  const lane = matching.at(-1) ?? (add ? add.as : subjectOf(step));
  const instance = lane === undefined ? undefined : await observer.instance(lane);
  const needsRunning = step.tap ?? step.type ?? step.crash;
  if (
    lane !== undefined &&
    (!instance || instance.removed || (needsRunning && instance.state !== 'running'))
  ) {
    const { instances, events } = await call('story.get', { story });
    const hint = instance
      ? ''
      : didYouMean(
          lane,
          instances.map((other) => other.lane),
        );
    const actual = instance?.removed ? 'removed' : (instance?.state ?? 'absent');
    return {
      missing: {
        message: `${lane} is ${actual}, so the step cannot be carried out.${hint}`,
        expected: 'running',
        actual,
        seq: events || null,
      },
    };
  }

  const prepared = await prepareAt(step, observer, lane ?? '', finders.label);
  return { ...prepared, lane: add ? laneOf([...pathOf(lane ?? ''), add.name]) : lane };
}

async function prepareAt(
  step: Step,
  observer: Observer,
  lane: string,
  label: TextPattern | undefined,
): Promise<Prepared> {
  const { call, story } = observer;
  const { add } = step;
  const path = pathOf(lane);
  if (add) {
    const { name, surface, action, handler, parameters } = add;
    return {
      act: () =>
        call('story.addModule', { story, name, as: path, surface, intent: { action, handler, parameters } }),
    };
  }
  if (step.tap && (step.tap.page !== undefined || step.tap.value !== undefined))
    return preparePageTap({ ...step.tap, in: lane }, observer);
  if (step.tap ?? step.type) return prepareTap(step, observer, lane, label);
  if (step.setLink) return { act: () => setLink(step, observer, path).then(done) };
  const method = INSTANCE_METHODS[instanceVerbOf(step)];
  return { act: () => call(method, { story, path }).then(done) };
}

async function prepareTap(
  { tap, type }: Step,
  observer: Observer,
  lane: string,
  label: TextPattern | undefined,
): Promise<Prepared> {
  const wanted = spell(tap?.on ?? type?.into ?? '');
  const nth = (tap ?? type)?.nth;
  const fits = ({ kind, tap: { id } }: Control): boolean =>
    (kind === 'input') === (type !== undefined) && (tap?.list === undefined || id === tap.list);
  const view = await observer.view(lane);
  const controls = controlsOf(view).filter(fits);
  const found = findControls(controls, label ?? wanted);
  const control = found[(nth ?? 1) - 1];
  // Items that have one title and no id of their own all send the same tap.
  const isAmbiguous = nth === undefined && found.some((other) => !sameJson(other.tap, control?.tap));
  if (control && !isAmbiguous) {
    return {
      act: () =>
        observer.call('view.tap', {
          story: observer.story,
          path: pathOf(lane),
          ...control.tap,
          ...(type && { value: spell(type.text) }),
        }),
    };
  }
  const labels = controls.map((one) => one.label);
  const [page] = pagesOf(view);
  const hint =
    didYouMean(wanted, labels) ||
    (page ? ` For a control within its page, tap the page ${quote(page.id)} with the id that it sends.` : '');
  let message = `The view of ${lane} has no ${type ? 'input' : 'button or item'} ${quote(wanted)}.${hint}`;
  if (isAmbiguous)
    message = `The view of ${lane} has several controls called ${quote(wanted)}. Use an id, name the "list", or say which with "nth".`;
  else if (found.length > 0)
    message = `The view of ${lane} has only ${plural(found.length, 'control')} called ${quote(wanted)}, and the step is for number ${nth}.`;
  return { missing: { message, expected: wanted, actual: labels, seq: (await observer.mark()).seq } };
}

async function preparePageTap(
  { in: lane, on: id, page, value }: NonNullable<Step['tap']>,
  observer: Observer,
): Promise<Prepared> {
  const pages = pagesOf(await observer.view(lane)).map((block) => block.id);
  const [found, other] = pages.filter((one) => page === undefined || one === page);
  if (found !== undefined && other === undefined)
    return {
      act: () =>
        observer.call('view.tap', { story: observer.story, path: pathOf(lane), id, value, page: found }),
    };
  const message =
    page === undefined
      ? `The view of ${lane} has ${other === undefined ? 'no page to tap with a "value"' : 'several pages. Name the "page"'}.`
      : `The view of ${lane} has no page ${quote(page)}.${didYouMean(page, pages)}`;
  return { missing: { message, expected: page, actual: pages, seq: (await observer.mark()).seq } };
}

async function setLink(step: Step, { call, story }: Observer, path: string[]): Promise<unknown> {
  const { name = '', own, pointer, type, value, entity, entityData } = step.setLink ?? {};
  const link = { story, path, name, own, pointer };
  if (entityData === undefined)
    return value === undefined && entity === undefined
      ? call('link.erase', link)
      : call('link.set', { ...link, type, value, entity });
  const { entity: reference } = await call('link.get', link);
  if (reference === undefined)
    throw new StoryscopeError('INVALID_COMMAND', `The link ${quote(name)} holds no entity.`);
  return call('entity.set', { story, reference, data: entityData });
}
