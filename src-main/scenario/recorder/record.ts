import type { Waivers } from '../../automation/blame.js';
import { titleOf } from '../../automation/steps/index.js';
import { Classifier } from '../../automation/variable-values/classifier.js';
import { groupBy } from '../../common/collections.js';
import { Secrets } from '../../common/secrets/secrets.js';
import { plural, quote } from '../../common/text/words.js';
import { laneOf } from '../../framework/paths.js';
import { isPageEvent } from '../../framework/state/launches.js';
import { invalidCommand, limitExceeded } from '../../protocol/errors.js';
import { MAX_FILE_BYTES } from '../../protocol/limits.js';
import type { Stub } from '../../protocol/schemas/debugging.js';
import type { StoryEvent } from '../../protocol/schemas/events.js';
import type { ProfileStart } from '../../protocol/schemas/profiles.js';
import { own, type Json } from '../../protocol/values.js';
import { type Expectation, type Step } from '../../scenario-format/definition.js';
import { toYaml } from '../../scenario-format/editor/yaml-style.js';
import { secretsIn } from '../../scenario-format/secret-references.js';
import { inWords } from '../../scenario-format/sentences.js';
import { expectationsOf } from '../../scenario-format/steps.js';
import { savedBy } from '../../scenario-format/variable-checks.js';
import { ANY, escapeReferences, substitute } from '../../scenario-format/variables.js';
import { withVersion } from '../../scenario-format/versions.js';
import { GeneratedValues, type Origins } from './generated-values.js';
import { noteOfLikelyValues, noteOfVaryingKeys } from './likely-values.js';
import { readSteps, type RecordedStep } from './read-steps.js';
import { ActionReader } from './recorded-actions.js';
import { healthNotes, isSound } from './recorded-health.js';
import { NOTE_OF_DATA, profileOf } from './recorded-profile.js';
import { withReplayableSecrets } from './recorded-secrets.js';
import { stubsOf } from './recorded-stubs.js';
import { withSteadyReadings } from './steady-readings.js';

export interface RecordOptions {
  /** Actions before this event are kept only as set-up, with no expectations of their own. */
  from?: number;
  /** Actions after this event are left out. */
  to?: number;
  /** To go on with a scenario: its run has made the events up to `seq`, and saved these variables. */
  continuing?: { seq: number; saved: ReadonlyMap<string, Json>; names: string[]; drawPages: boolean };
  /** The default is about what fits in a scenario file. Counting steps refuses a long story before any is written. */
  mostSteps?: number;
  workspace: string;
  /** The name of each module of the workspace, by its URL. */
  moduleNames: ReadonlyMap<string, string>;
  waivers: Waivers;
  /** The values of the workspace's secrets, by name. */
  secrets: Record<string, string | null>;
  /** The values of the passwords that were typed, by the names that their gestures have. */
  passwords: Record<string, string | null>;
}

export interface Recorded {
  steps: Step[];
  stubs: Record<string, Stub> | undefined;
  drawPages: true | undefined;
  /** The names of the secrets that it reads. */
  secrets: string[];
  /** What the agents must start from. */
  profile: ProfileStart | undefined;
  /** What may keep it from replaying, and the faults that it lets pass. */
  notes: string[];
  /** For each step that has an action, the event at which that begins. */
  starts: number[];
}

/** For the step that expects `sound`. */
const ROOM_FOR_LAST_STEP = 100;
/** Fewer views in a row are those of a module that loads something, and then rests. */
const VIEWS_OF_A_TIMER = 3;

/** Writes what a person did in a story as a scenario that expects what then happened. */
export function recordScenario(
  events: StoryEvent[],
  name: string,
  options: RecordOptions,
): Pick<Recorded, 'notes' | 'secrets'> & { text: string } {
  const { steps, stubs, profile, drawPages, secrets, notes, starts } = recordSteps(events, options);
  const written = stepsThatMayFit(steps);
  const bytes = Buffer.from(toYaml(withVersion({ name, drawPages, profile, stubs, steps: written })));
  if (bytes.length <= MAX_FILE_BYTES) {
    if (written.length < steps.length) throw tooLarge(starts, written.length);
    return { text: bytes.toString(), notes, secrets };
  }
  // The limit falls within the last step that starts before it.
  const started =
    bytes.toString('utf8', 0, MAX_FILE_BYTES - ROOM_FOR_LAST_STEP).match(/^ {2}- /gm)?.length ?? 0;
  throw tooLarge(starts, started - 1);
}

/** Writing YAML is slow, and it is never shorter than half of the JSON. */
function stepsThatMayFit(steps: Step[]): Step[] {
  let length = 0;
  for (const [index, step] of steps.entries()) {
    length += JSON.stringify(step).length;
    if (length > 2 * MAX_FILE_BYTES) return steps.slice(0, index);
  }
  return steps;
}

function tooLarge(starts: number[], fitting: number): Error {
  const remedy =
    fitting > 0
      ? `Only ${plural(fitting, 'step')} would fit: save the part up to event ${starts[fitting - 1]}, or export the story's trace.`
      : "The first step alone has too much data. Export the story's trace instead.";
  return limitExceeded(`Nothing was saved: a scenario file is limited to 1 MiB. ${remedy}`);
}

/** The events as a replay would have them. One that draws no page sends all of their taps itself. */
function asReplayed(played: StoryEvent[], drawPages: boolean, { passwords }: RecordOptions): StoryEvent[] {
  if (!drawPages)
    return played.map((event) =>
      event.kind === 'tap' ? { ...event, cause: undefined, unprompted: undefined } : event,
    );
  return withSteadyReadings(played).map((event) =>
    event.kind === 'gesture' && event.secret
      ? { ...event, text: own(passwords, event.secret) ?? undefined }
      : event,
  );
}

export function recordSteps(played: StoryEvent[], options: RecordOptions): Recorded {
  const { from = 0, to, mostSteps, continuing, workspace, moduleNames, waivers } = options;
  const drawPages = continuing?.drawPages ?? played.some(isPageEvent);
  const secrets = new Secrets(options.secrets);
  // A part of a secret would not be recognised, so they go before anything is shortened or gets a wildcard.
  const events = asReplayed(played, drawPages, options).map((event) => secrets.mask(event));
  const notes = new Set<string>();
  const nameOf = (url: string): string | undefined => {
    if (moduleNames.has(url)) return moduleNames.get(url);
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

  const reader = new ActionReader(origins, drawPages);
  const recordedSteps = readSteps(events, reader, nameOf, { start: continuing?.seq ?? 0, to, mostSteps });
  if (recordedSteps.length === 0)
    throw invalidCommand('There is nothing to record: nobody did anything in that part of the story.');
  const steps: Step[] = new GeneratedValues(origins)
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

  const after = continuing?.seq ?? 0;
  const actions = new Set(recordedSteps.map(({ action }) => action));
  const story = { history: reader.history, views: reader.views, actions, drawPages };
  const stubs = stubsOf(reader.history, after, nameOf, notes);
  const all = [
    ...healthNotes(story, after, waivers),
    ...notes,
    ...(!continuing && events.some((event) => 'withData' in event && event.withData) ? [NOTE_OF_DATA] : []),
    ...noteOfLikelyValues(steps, origins.classifier),
    ...noteOfVaryingKeys(origins.classifier.varyingKeysIn(recordedSteps.map(({ step }) => step.expect))),
    ...recordedSteps.flatMap(noteOfRedrawing),
  ];
  // Steps that go into a scenario are not its end.
  if (!continuing && isSound(story, waivers)) steps.push({ expect: { sound: true } });
  const profile = continuing
    ? undefined
    : profileOf(events.filter(({ seq }) => seq <= (recordedSteps.at(-1)?.events.at(-1)?.seq ?? 0)));
  const written = withReplayableSecrets({ steps, stubs, profile }, secrets, all);
  return {
    ...written,
    drawPages: drawPages || undefined,
    secrets: secretsIn(written),
    notes: [...new Set(all)],
    starts: recordedSteps.map(({ action }) => action.seq),
  };
}

/** A note for an instance that went on showing new views when all else in the step was over. */
function noteOfRedrawing({ events }: RecordedStep): string[] {
  const start = events.reduce(
    (after, { kind }, index) => (kind === 'view' || kind === 'reading' ? after : index + 1),
    0,
  );
  const views = events.slice(start).filter((event) => event.kind === 'view');
  return [...groupBy(views, ({ path }) => laneOf(path))]
    .filter(([, shown]) => new Set(shown.map(({ view }) => JSON.stringify(view))).size >= VIEWS_OF_A_TIMER)
    .map(
      ([lane]) =>
        `${quote(lane)} kept changing its view by itself, and the last of those views is expected. If it never rests, put ${ANY} for what changes.`,
    );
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
