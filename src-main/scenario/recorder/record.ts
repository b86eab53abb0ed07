import { StoryHistory } from '../../automation/history.js';
import { titleOf } from '../../automation/steps/index.js';
import { Classifier } from '../../automation/variable-values/classifier.js';
import { append } from '../../common/collections.js';
import { sameJson } from '../../common/json/same-json.js';
import type { ModuleIndex } from '../../framework/resolving/module-index.js';
import { thrownIn } from '../../framework/running/rejection.js';
import { invalidCommand } from '../../protocol/errors.js';
import type { Stub } from '../../protocol/schemas/debugging.js';
import type { StoryEvent } from '../../protocol/schemas/events.js';
import type { Json } from '../../protocol/values.js';
import { SCENARIO_VERSION, type Expectation, type Step } from '../../scenario-format/definition.js';
import { toYaml } from '../../scenario-format/editor/yaml-style.js';
import { inWords } from '../../scenario-format/sentences.js';
import { expectationsOf } from '../../scenario-format/steps.js';
import { savedBy } from '../../scenario-format/variable-checks.js';
import { escapeReferences, substitute } from '../../scenario-format/variables.js';
import { GeneratedValues, noteLikelyValues, type Origins } from './generated-values.js';
import { ActionReader } from './recorded-actions.js';
import { expectationsFrom, type Recording } from './recorded-expectations.js';

export interface RecordOptions {
  /** Actions before this event are kept only as set-up, with no expectations of their own. */
  from?: number;
  /** Actions after this event are left out. */
  to?: number;
  /** To go on with a scenario: its run has made the events up to `seq`, and saved these variables. */
  continuing?: { seq: number; saved: ReadonlyMap<string, Json>; names: string[] };
  workspace: string;
  index: ModuleIndex;
}

export interface Recorded {
  steps: Step[];
  stubs: Record<string, Stub> | undefined;
  /** What may keep it from replaying. */
  notes: string[];
}

/** A step, with the events from its own up to the next step's. */
interface RecordedStep {
  step: Step;
  events: StoryEvent[];
}

/** Writes what a person did in a story as a scenario that expects what then happened. */
export function recordScenario(
  events: StoryEvent[],
  name: string,
  options: RecordOptions,
): { text: string; notes: string[] } {
  const { steps, stubs, notes } = recordSteps(events, options);
  return { text: toYaml({ version: SCENARIO_VERSION, name, stubs, steps }), notes };
}

export function recordSteps(events: StoryEvent[], options: RecordOptions): Recorded {
  const { from = 0, continuing, workspace, index } = options;
  const notes = new Set<string>();
  const nameOf = (url: string): string | undefined => {
    if (index.get(url)) return index.nameOf(url);
    notes.add(
      `${url} is not indexed in this workspace. The scenario does not name it, and fails where it is needed.`,
    );
    return undefined;
  };

  const origins: Origins = {
    classifier: Classifier.of(events, workspace),
    known: continuing?.saved ?? new Map(),
    taken: new Set(continuing?.names),

    notes,
  };

  const recordedSteps = readSteps(events, new ActionReader(origins), nameOf, options);
  if (recordedSteps.length === 0)
    throw invalidCommand('There is nothing to record: nobody did anything in that part of the story.');
  const steps = new GeneratedValues(origins)
    .generalise(recordedSteps.map(({ step }) => step))
    .map((step, place) => {
      const isSetUp = (recordedSteps[place]?.events.at(-1)?.seq ?? Infinity) < from;
      const kept = isSetUp ? expectationsOf(step).flatMap(neededForSetUp) : expectationsOf(step);
      return {
        ...(isSetUp && {
          title: `Set up: ${escapeReferences(inWords(titleOf(substitute(step, new Map()))))}`,
        }),
        ...step,
        expect: kept.length > 1 ? kept : kept[0],
      };
    });

  noteLikelyValues(steps, origins);
  const stubs = stubsOf(events, nameOf, notes);
  return { steps, stubs, notes: [...notes] };
}

/** Set-up still has to wait for what it starts, to allow for what failed, and to save what is used later. */
function neededForSetUp(expectation: Expectation): Expectation[] {
  const { instance, outcome, fails, state } = expectation;
  const saving = Object.entries(expectation).filter(
    ([key, value]) => savedBy({ expect: { [key]: value } }).length > 0,
  );
  const crashed = state === 'failed' ? state : undefined;
  return (instance && outcome) || fails || crashed || saving.length > 0
    ? [{ instance, outcome, fails, state: crashed, ...Object.fromEntries(saving) }]
    : [];
}

/** Each step expects what followed it, with every value as it was. */
function readSteps(
  events: StoryEvent[],
  reader: ActionReader,

  nameOf: Recording['nameOf'],
  { to = Infinity, continuing }: RecordOptions,
): RecordedStep[] {
  const recording = { views: reader.views, entities: reader.entities, nameOf };
  const recordedSteps: RecordedStep[] = [];
  const close = (): void => {
    const { step, events: [action, ...effects] = [] } = recordedSteps.at(-1) ?? {};
    if (!step || !action) return;
    const answered = effects.some((event) => event.kind === 'result' && event.settles === action.seq);
    if ((action.kind === 'intent' || action.kind === 'tap') && !answered) step.wait = false;
    step.expect = expectationsFrom(step, [action, ...effects], recording);
  };

  const start = continuing?.seq ?? 0;
  for (const event of events) {
    if (event.seq === start + 1) reader.startHere();
    const caused = reader.stepsFor(event);
    // A replacement or removal ends the old process just before its own event; that ending belongs to it.
    const isPrelude =
      event.kind === 'instance' && ['replaced', 'restarted', 'removed'].includes(event.reason ?? '');

    if (caused.length > 0 && event.seq > start) {
      if (event.seq > to) break;
      close();
      recordedSteps.push(
        ...caused.map((step, place) => ({ step, events: place === caused.length - 1 ? [event] : [] })),
      );
    } else if (!isPrelude) recordedSteps.at(-1)?.events.push(event);
    reader.follow(event);
  }
  close();
  return recordedSteps;
}

/** Each module that was stubbed, with the answer that its stub gave. */
function stubsOf(
  events: StoryEvent[],
  nameOf: Recording['nameOf'],
  notes: Set<string>,
): Record<string, Stub> | undefined {
  const history = new StoryHistory();
  const answers = new Map<string, (Stub | null)[]>();
  for (const event of events) {
    history.append(event);
    if (event.kind !== 'result' || event.error?.status === 'MODULE_EXITED') continue;
    const delivery = history.deliveryOf(event);
    if (!delivery || delivery.kind === 'tap') continue;
    const answer = event.error
      ? { error: thrownIn(event.path, event.error) ?? event.error.message }
      : { result: event.result };
    append(answers, delivery.url, delivery.runner === 'stub' ? answer : null);
  }
  const stubs = [...answers].flatMap(([url, given]) => {
    const stub = given.find((answer) => answer !== null);
    const name = stub && nameOf(url);
    if (!stub || !name) return [];
    if (given.some((answer) => !sameJson(answer, stub)))
      notes.add(
        `${name} was stubbed for part of the story, or its stub changed. A scenario has one stub throughout, so it may need editing.`,
      );
    return [[name, escapeReferences(stub)] as const];
  });
  return stubs.length > 0 ? Object.fromEntries(stubs) : undefined;
}
