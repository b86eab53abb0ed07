// Carries out the edits and updates that consoles ask for.
import { quote } from '../../common/words.js';
import { StoryscopeError } from '../../protocol/errors.js';
import type { Params, Result } from '../../protocol/methods/index.js';
import { editsFor, insertAfter, type TextEdits } from '../../scenario/editing/edits.js';
import { expectLink, expectText, expectValue, type Played } from '../../scenario/editing/picked-claims.js';
import type { Plan } from '../../scenario/reading/plan.js';
import { savedBy } from '../../scenario/reading/variable-checks.js';
import { recordSteps } from '../../scenario/recording/record.js';
import { Volatility } from '../../scenario/recording/volatility.js';
import { describeFailure } from '../../scenario/reports/summary.js';
import type { ReviserOptions } from '../../scenario/updating/reviser.js';
import { agreedEdits, tryRevising, type Trial } from '../../scenario/updating/update.js';
import { rewriteScenarios } from '../../workspace/rewrite-scenarios.js';
import type { Services } from '../services.js';
import { editionOf } from './editions.js';
import { eventsToRecord } from './recorded-events.js';
import { entriesOf, planOf, type Entry } from './shelf.js';

/** A value of few choices can come out the same in two runs, so wildcards are sought until a run needs no more. */
const MOST_REPLAYS = 3;

function playedIn(entry: Entry, { scenarios, store, workspace }: Services): Played {
  const { story, steps } = scenarios.report(entry);
  const events = story === null ? [] : eventsToRecord(store.story(story).journal, 0);
  return { steps, events, volatility: new Volatility(events, workspace.root) };
}

function recordedEdits(entry: Entry, services: Services): { edits: TextEdits; notes: string[] } {
  const { workspace, scenarios } = services;
  const plan = planOf(entry);
  const { run, recordingAfter = null } = scenarios.liveRun(entry) ?? {};
  if (!run || recordingAfter === null || run.report.state !== 'paused')
    throw new StoryscopeError('INVALID_COMMAND', `Nothing is being recorded for ${quote(entry.file)}.`);
  if (editionOf(run.plan) !== editionOf(plan))
    throw new StoryscopeError(
      'FILE_ERROR',
      `${entry.file} has been edited since the recording began. Undo that, or save the story as a new scenario.`,
    );
  const names = [
    ...Object.keys({ ...plan.defaults, ...plan.cells }),
    ...plan.steps.flatMap(({ step }) => savedBy(step)),
  ];
  const { steps, notes } = recordSteps(playedIn(entry, services).events, {
    continuing: { seq: run.report.steps[recordingAfter]?.until ?? 0, saved: run.saved, names },
    workspace: workspace.root,
    index: workspace.index,
  });
  return { edits: insertAfter(plan, recordingAfter, steps), notes };
}

export async function editScenario(
  { edition, edit, ...choice }: Params<'scenario.edit'>,
  services: Services,
): Promise<Result<'scenario.edit'>> {
  const { workspace, scenarios } = services;
  const entry = scenarios.entry(choice);
  const plan = planOf(entry);
  if (edition !== undefined && edition !== editionOf(plan))
    throw new StoryscopeError(
      'FILE_ERROR',
      `${entry.file} has changed meanwhile, so it is left as it is. Try again.`,
    );
  if (edit.kind === 'recorded') {
    const { edits, notes } = recordedEdits(entry, services);
    const rewrites = rewriteScenarios(workspace, workspace.catalog, edits);
    await scenarios.stop(entry);
    return { rewrites, notes };
  }
  const edits =
    edit.kind === 'text'
      ? expectText(plan, edit, playedIn(entry, services))
      : edit.kind === 'value'
        ? expectValue(plan, edit, playedIn(entry, services))
        : edit.kind === 'link'
          ? expectLink(plan, edit, playedIn(entry, services))
          : editsFor(plan, edit);
  return { rewrites: rewriteScenarios(workspace, workspace.catalog, edits), notes: [] };
}

/** Lets through the changes to one step, and then, for the chosen scenario and any other, only those again. */
function onlyThoseOf(failed: number): (isChosen: boolean) => ReviserOptions['allows'] {
  const seen = new Set<string>();
  return (isChosen) => (index, changes) => {
    if (isChosen && index === failed) for (const change of changes) seen.add(change);
    return changes.every((change) => seen.has(change));
  };
}

export async function updateScenario(
  { accept, ...choice }: Params<'scenario.update'>,
  services: Services,
): Promise<Result<'scenario.update'>> {
  const { workspace, scenarios, call } = services;
  const failed = scenarios.report(scenarios.entry(choice)).steps.findIndex(({ failure }) => failure);
  if (accept === 'failure' && failed < 0)
    throw new StoryscopeError('INVALID_COMMAND', `${quote(choice.file)} has no failure to accept.`);
  const allowsFor = accept === 'failure' ? onlyThoseOf(failed) : () => undefined;
  const mode = accept === 'wildcards' ? 'loosen' : 'accept';
  const attempt = (plan: Plan, isChosen: boolean): Promise<Trial> =>
    tryRevising(plan, {
      call,
      mode,
      workspace: workspace.root,
      allows: allowsFor(isChosen),
      story: scenarios.openStory(plan, 'trial'),
    });

  const outcome: Result<'scenario.update'> = { rewrites: [], notes: [], failure: null };
  for (let replay = 0; replay < (mode === 'loosen' ? MOST_REPLAYS : 1); replay++) {
    const { catalog } = workspace;
    const plan = planOf(scenarios.entry(choice));
    const trials = [await attempt(plan, true)];
    outcome.failure = trials.map(({ report }) => describeFailure(report))[0] ?? null;
    // The other rows, and the other scenarios that include a step, have to agree to its change.
    const files = new Set(
      trials
        .flatMap(({ votes }) => votes)
        .flatMap(({ file, path, changed }) => (changed && path[0] !== 'rows' ? [file] : [])),
    );
    for (const { plan: other } of entriesOf(catalog))
      if (other && other !== plan && other.steps.some(({ file }) => files.has(file)))
        trials.push(await attempt(other, false));
    const wanted = trials.map((trial, place) =>
      place === 0 ? trial : { ...trial, votes: trial.votes.filter(({ file }) => files.has(file)) },
    );
    const { edits, notes } = agreedEdits(wanted);
    const rewrites = rewriteScenarios(workspace, catalog, edits);
    outcome.rewrites.push(...rewrites);
    outcome.notes = notes;
    if (rewrites.length === 0) break;
  }
  return outcome;
}
