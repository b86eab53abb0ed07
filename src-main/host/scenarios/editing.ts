// Carries out the edits that consoles ask for.
import { Classifier } from '../../automation/variable-values/classifier.js';
import { quote } from '../../common/text/words.js';
import { fileError, invalidCommand } from '../../protocol/errors.js';
import type { Params, Result } from '../../protocol/methods/index.js';
import { editsFor, insertAfter } from '../../scenario/editor/edits.js';
import {
  expectLink,
  expectText,
  expectValue,
  type FinishedRun,
} from '../../scenario/editor/picked-expectations.js';
import { recordSteps } from '../../scenario/recorder/record.js';
import type { TextEdits } from '../../scenario-format/editor/scenario-text.js';
import { savedBy } from '../../scenario-format/variable-checks.js';
import { rewriteScenarios } from '../../workspace/edit/rewrite-scenarios.js';
import type { Services } from '../services.js';
import { planHash } from './fingerprints.js';
import { eventsToRecord } from './recorded-events.js';
import { planOf, type ListedScenario } from './scenario-list.js';

function playedIn(entry: ListedScenario, { scenarios, store, workspace }: Services): FinishedRun {
  const { story, steps } = scenarios.report(entry);
  const events = story === null ? [] : eventsToRecord(store.story(story).journal, 0);
  return { steps, events, classifier: Classifier.of(events, workspace.root) };
}

function recordedEdits(entry: ListedScenario, services: Services): { edits: TextEdits; notes: string[] } {
  const { workspace, scenarios } = services;
  const plan = planOf(entry);
  const { run, recordingAfter = null } = scenarios.liveRun(entry) ?? {};
  if (!run || recordingAfter === null || run.report.state !== 'paused')
    throw invalidCommand(`Nothing is being recorded for ${quote(entry.file)}.`);
  if (planHash(run.plan) !== planHash(plan))
    throw fileError(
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
  if (edition !== undefined && edition !== planHash(plan))
    throw fileError(`${entry.file} has changed meanwhile, so it is left as it is. Try again.`);
  if (edit.kind === 'recorded') {
    const { edits, notes } = recordedEdits(entry, services);
    const rewrites = rewriteScenarios(workspace, workspace.catalog, edits);
    await scenarios.stop(entry);
    return { rewrites, notes };
  }
  let edits: ReturnType<typeof editsFor>;
  if (edit.kind === 'text') edits = expectText(plan, edit, playedIn(entry, services));
  else if (edit.kind === 'value') edits = expectValue(plan, edit, playedIn(entry, services));
  else if (edit.kind === 'link') edits = expectLink(plan, edit, playedIn(entry, services));
  else edits = editsFor(plan, edit);
  return { rewrites: rewriteScenarios(workspace, workspace.catalog, edits), notes: [] };
}
