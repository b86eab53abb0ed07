// Runs scenarios, and works out what to rewrite in their files so that they expect what their modules now do.
import { Observer } from '../../automation/observer.js';
import { append, groupBy } from '../../common/collections.js';
import { sameJson } from '../../common/json/same-json.js';
import { listOf, quote } from '../../common/text/words.js';
import type { Call } from '../../protocol/methods/index.js';
import type { RunReport } from '../../protocol/schemas/scenarios.js';
import { isObject } from '../../protocol/values.js';
import type { Step } from '../../scenario-format/definition.js';
import type { TextEdits } from '../../scenario-format/editor/scenario-text.js';
import { stepsWithValues, type Plan } from '../../scenario-format/plan.js';
import { namedBy } from '../../scenario-format/steps.js';
import { stringsIn } from '../../scenario-format/variables.js';
import { BROKEN_VALUE } from '../../scenario-format/wildcards.js';
import { ScenarioRun, type RunOptions } from '../runner/run.js';
import { findFault } from '../runner/unexpected-failures.js';
import { originKey, Reviser, type ProposedEdit, type ReviserOptions } from './reviser.js';

export interface RevisedRun {
  report: RunReport;
  votes: ProposedEdit[];
  /** A module crashed, or failed where no step expects that. */
  faulted: boolean;
}

/** Runs a plan to its end or to the first thing that cannot be revised. Its story is deleted afterwards. */
export async function tryRevising(
  plan: Plan,
  options: ReviserOptions & Pick<RunOptions, 'story' | 'timeoutMs'> & { call: Call },
): Promise<RevisedRun> {
  const { call, story, timeoutMs } = options;
  const reviser = new Reviser(plan, options);
  const run = new ScenarioRun(reviser.plan, {
    call,
    story,
    timeoutMs,
    attended: false,
    revise: (wrong) => reviser.revise(wrong),
  });
  try {
    await run.advance();
    const { report } = run;
    const since = Math.max(0, ...report.steps.map(({ seq }) => (seq ?? 0) - 1));
    const faulted =
      report.state === 'failed' &&
      findFault(await new Observer(call, story).history(), since, stepsWithValues(plan)) !== null;
    return { report, votes: reviser.votes(report), faulted };
  } finally {
    await call('story.delete', { story }).catch(() => undefined);
  }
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

/** What all the runs that came by a place agree on. Rows and includers share steps, and may not. */
export function agreedEdits(trials: RevisedRun[]): { edits: TextEdits; notes: string[] } {
  const all = trials.flatMap(({ votes, report }) => votes.map((vote) => ({ ...vote, name: report.name })));
  const edits: TextEdits = new Map();
  const notes: string[] = [];
  for (const votes of groupBy(all, originKey).values()) {
    const wanted = votes.find(({ changed }) => changed);
    if (!wanted) continue;
    const { file, path, value, before } = wanted;
    const other = votes.find((vote) => !sameJson(vote.value, value));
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
    const known = brokenValuesIn(before, true);
    const slip = brokenValuesIn(value, path[0] === 'steps').find((text) => !known.includes(text));
    if (slip) notes.push(`${file}: ${place} now expects ${quote(slip)}, which looks like a bug in a module.`);
  }
  return { edits, notes };
}
