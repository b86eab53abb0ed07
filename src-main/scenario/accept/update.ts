// Runs scenarios, and works out what to rewrite in their files so that they expect what their modules now do.
import { Observer } from '../../automation/observer.js';
import { append, groupBy } from '../../common/collections.js';
import { sameJson } from '../../common/json/same-json.js';
import { listOf, quote } from '../../common/text/words.js';
import type { RunReport } from '../../protocol/schemas/scenarios.js';
import { isObject } from '../../protocol/values.js';
import type { Step } from '../../scenario-format/definition.js';
import type { TextEdits } from '../../scenario-format/editor/scenario-text.js';
import { stepsWithValues, type Plan } from '../../scenario-format/plan.js';
import { namedBy } from '../../scenario-format/steps.js';
import { ANY, stringsIn, substitute } from '../../scenario-format/variables.js';
import { BROKEN_VALUE } from '../../scenario-format/wildcards.js';
import { awakeTime } from '../../timing/clock.js';
import { countWildcards } from '../expectations/revising/varying-text.js';
import { ScenarioRun, type RunOptions } from '../runner/run.js';
import { failingInstances, findFault } from '../runner/unexpected-failures.js';
import { originKey } from './free-variables.js';
import { Reviser, type ProposedEdit, type ReviserOptions } from './reviser.js';

export interface RevisedRun {
  report: RunReport;
  votes: ProposedEdit[];
  /** A module crashed, or failed where no step expects that. */
  faulted: boolean;
  /** Why the step at which it ended cannot be accepted. Undefined if it passed, or if that change was not wanted. */
  refusal: string | undefined;
  /** The indexes of the steps that passed as they are, although they were wrong in an earlier run. */
  flakySteps: number[];
}

export interface TrialOptions extends ReviserOptions, Pick<RunOptions, 'call' | 'timeoutMs'> {
  /** Opens a story for one run. */
  inStory<Result>(work: (story: string) => Promise<Result>): Promise<Result>;
}

/** A value with few possibilities, such as a die's, is often the same in two runs by chance, and seldom in five. */
const MOST_RUNS = 5;
/** Once two runs agree, further replays must fit in this time, so that a long scenario costs only one. */
const REPLAYING_MS = 1500;

function describeRefusal(
  { file, name, row, steps }: RunReport,
  reason: string | undefined,
): string | undefined {
  const index = steps.findIndex(({ failure }) => failure);
  if (index < 0) return undefined;
  const why = reason === undefined ? ', because it does not fail on a value' : `, because ${reason}`;
  const rest = index < steps.length - 1 ? ' The steps after it were not tried.' : '';
  const step = row === null ? `step ${index + 1}` : `step ${index + 1} of ${quote(name)}`;
  return `${file}: ${step} cannot be accepted${why}. ${steps[index]?.failure?.message}${rest}`;
}

/**
 * Runs a plan to its end or to the first thing that cannot be revised. Its story is deleted afterwards.
 * A replay ends early, with undefined, once it has agreed with the run before it up to step `last`.
 */
function runRevising(
  reviser: Reviser,
  { call, timeoutMs, inStory }: TrialOptions,
  replayOf?: { reviser: Reviser; last: number },
): Promise<RevisedRun | undefined> {
  return inStory(async (story) => {
    const run = new ScenarioRun(reviser.plan, { call, story, timeoutMs, attended: false, reviser });
    try {
      await run.advance(replayOf?.last);
      if (replayOf && reviser.agreesWith(replayOf.reviser, replayOf.last)) return undefined;
      if (!run.finished) await run.advance();
      const { report } = run;
      const since = report.steps.reduce((latest, { seq }) => Math.max(latest, (seq ?? 0) - 1), 0);
      const failing = (): string[] => failingInstances(stepsWithValues(reviser.plan));
      const faulted =
        report.state === 'failed' &&
        findFault(await new Observer(call, story).history(), since, failing()) !== null;
      const reason = faulted ? 'a crash or an unexpected error is never accepted' : reviser.refusal;
      const refusal = reason === null ? undefined : describeRefusal(report, reason);
      return { report, votes: reviser.votes(report), faulted, refusal, flakySteps: [] };
    } finally {
      await call('story.delete', { story }).catch(() => undefined);
    }
  });
}

/**
 * Works out what a plan would have to expect in order to pass. One run cannot tell a new value from one that differs
 * each time, so the steps are replayed as far as the last new change, at least until two runs agree.
 */
export async function tryRevising(plan: Plan, options: TrialOptions): Promise<RevisedRun> {
  const { steady } = options.experience;
  let reviser = new Reviser(plan, options);
  let trial = (await runRevising(reviser, options)) as RevisedRun;
  let latest = reviser;
  const wrongSteps = new Set(reviser.wrongSteps);
  const start = awakeTime();
  for (let runs = 1; options.mode === 'accept' && runs < MOST_RUNS; runs++) {
    const doubtful = [...reviser.firstSteps].filter(([change]) => !steady.has(change));
    const last = doubtful.at(-1)?.[1];
    if (last === undefined || (trial.faulted && !options.allows)) break;
    latest = new Reviser(plan, options, latest.sightings);
    const replay = await runRevising(latest, options, { reviser, last });
    if (replay) {
      reviser = latest;
      trial = replay;
      continue;
    }
    reviser.takeNotesOf(latest);
    const withOneMoreMs = ((awakeTime() - start) * (runs + 1)) / runs;
    if (runs + 1 === MOST_RUNS || withOneMoreMs > REPLAYING_MS) {
      for (const [change] of doubtful) if (latest.firstSteps.has(change)) steady.add(change);
      break;
    }
  }
  for (const index of reviser.wrongSteps) wrongSteps.delete(index);
  const flakySteps = [...wrongSteps].filter((index) => trial.report.steps[index]?.state === 'passed');
  return { ...trial, votes: reviser.votes(trial.report), flakySteps };
}

/** The trials, with those of the `others` that share a changed file. These have to agree to its change, and get no other. */
export async function withSharers(
  trials: RevisedRun[],
  others: Plan[],
  attempt: (plan: Plan) => Promise<RevisedRun>,
): Promise<RevisedRun[]> {
  const files = new Set(
    trials
      .flatMap(({ votes }) => votes)
      .flatMap(({ file, path, changed }) => (changed && path[0] !== 'rows' ? [file] : [])),
  );
  const all = [...trials];
  for (const other of others.filter(({ steps }) => steps.some(({ file }) => files.has(file)))) {
    const trial = await attempt(other);
    all.push({ ...trial, votes: trial.votes.filter(({ file }) => files.has(file)) });
  }
  return all;
}

/** The texts, such as `NaN min`, that a step or a variable expects and that a sound module would hardly give. */
function brokenValuesIn(value: unknown, isStep: boolean): string[] {
  const expected = isStep && isObject(value) ? value.expect : value;
  return stringsIn(expected).flatMap(({ text, path }) =>
    BROKEN_VALUE.test(text) && !path.includes('not') ? [text] : [],
  );
}

/** An action that has changed is no part of the difference that was shown, so it is said. */
function describeRetargeting({ before, value }: ProposedEdit): string | undefined {
  const [old, present] = [before, before && (value as Step)].map((step) => step && namedBy(step, 'control'));
  // A label that has become a variable is the same control.
  if (old === undefined || present === undefined || old === present || present.includes('${'))
    return undefined;
  return `now ${before?.tap ? 'taps' : 'types into'} ${quote(present)} instead of ${quote(old)}`;
}

/** Whether a step means to a run what that run has voted for. One may have a variable where the other has its value. */
function suits(value: unknown, { value: voted, variables }: ProposedEdit): boolean {
  if (sameJson(value, voted)) return true;
  return variables !== undefined && sameJson(substitute(value, variables), substitute(voted, variables));
}

const wildcardsIn = (step: unknown): number =>
  stringsIn(step).reduce((count, { text }) => count + countWildcards(text), 0);

/** What all the runs that came by a place agree on. Rows and includers share steps, and may not. */
export function agreedEdits(
  trials: RevisedRun[],
  mode: ReviserOptions['mode'],
): { edits: TextEdits; notes: string[] } {
  const all = trials.flatMap(({ votes, report }) => votes.map((vote) => ({ ...vote, name: report.name })));
  const edits: TextEdits = new Map();
  const notes = trials.flatMap(({ report, flakySteps }) =>
    flakySteps.map(
      (index) =>
        `${report.file}: step ${index + 1} is left as it is, since it passes in some runs and fails in others. If a value there may vary, put ${ANY} in its place.`,
    ),
  );
  for (const votes of groupBy(all, originKey).values()) {
    const changed = votes.filter((vote) => vote.changed);
    const wanted = changed.find(({ value }) => votes.every((vote) => suits(value, vote))) ?? changed[0];
    if (!wanted) continue;
    const { file, path, value, before } = wanted;
    const other = votes.find((vote) => !suits(value, vote));
    const place =
      path.length === 2 && path[0] === 'steps' ? `step ${Number(path[1]) + 1}` : quote(String(path.at(-1)));
    if (other) {
      const names = listOf([...new Set([wanted.name, other.name])].map(quote), 'and');
      notes.push(
        `${file}: ${place} is left as it is, since it comes out in more than one way in ${names}. Put what differs in a variable of each row or include.`,
      );
      continue;
    }
    append(edits, file, (text) => text.set(path, value));
    const retargeting = describeRetargeting(wanted);
    if (retargeting) notes.push(`${file}: ${place} ${retargeting}.`);
    if (mode === 'accept' && before && wildcardsIn(value) > wildcardsIn(before))
      notes.push(`${file}: ${place} now has a wildcard for a value that differs from run to run.`);
    for (const note of new Set(wanted.notes)) notes.push(`${file}: ${place}: ${note}`);
    const known = brokenValuesIn(before, true);
    const slip = brokenValuesIn(value, path[0] === 'steps').find((text) => !known.includes(text));
    if (slip) notes.push(`${file}: ${place} now expects ${quote(slip)}, which looks like a bug in a module.`);
  }
  return { edits, notes };
}
