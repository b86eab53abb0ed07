// Carries out the edits that consoles ask for.
import { Classifier } from '../../automation/variable-values/classifier.js';
import { listOf, quote } from '../../common/text/words.js';
import { isSettlement } from '../../framework/state/launches.js';
import { fileError, invalidCommand } from '../../protocol/errors.js';
import type { Params, Result } from '../../protocol/methods/index.js';
import type { Rewrite } from '../../protocol/schemas/scenario-edits.js';
import { editsFor, insertRecorded } from '../../scenario/editor/edits.js';
import {
  doubtsAbout,
  expectLink,
  expectText,
  expectValue,
  type FinishedRun,
} from '../../scenario/editor/picked-expectations.js';
import { withParameters } from '../../scenario/editor/row-values.js';
import type { TextEdits } from '../../scenario-format/editor/scenario-text.js';
import { savedBy } from '../../scenario-format/variable-checks.js';
import { referencesIn, wildcardOf } from '../../scenario-format/variables.js';
import { rewriteScenarios } from '../../workspace/edit/rewrite-scenarios.js';
import { runJob } from '../jobs/run-job.js';
import { RecordedPasswords } from '../secrets/keep-passwords.js';
import type { Services } from '../services.js';
import { planHash } from './fingerprints.js';
import { MOST_RECORDED_EVENTS, recordOptionsOf, storyToRecord, untilPagesAreRead } from './recording.js';
import { planOf, type ListedScenario } from './scenario-list.js';

/** Large values are cut to previews, except in the event `picked` and its result. */
function playedIn(
  entry: ListedScenario,
  { scenarios, store, workspace }: Services,
  picked?: number,
): FinishedRun {
  const { story, steps } = scenarios.report(entry);
  const journal = story === null ? undefined : store.story(story).journal;
  const events = [...(journal?.briefs(1, MOST_RECORDED_EVENTS) ?? [])].map((event) =>
    event.seq === picked || (isSettlement(event) && event.settles === picked)
      ? (journal?.event(event.seq) ?? event)
      : event,
  );
  return { steps, events, classifier: Classifier.of(events, workspace.root) };
}

async function recordedEdits(
  entry: ListedScenario,
  services: Services,
): Promise<{ edits: TextEdits; notes: string[]; secrets: string[]; passwords: RecordedPasswords }> {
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
  const continuing = {
    seq: run.report.steps[recordingAfter]?.until ?? 0,
    saved: run.saved,
    names,
    drawPages: plan.drawPages ?? false,
  };
  await untilPagesAreRead(services, run.story);
  const passwords = new RecordedPasswords(services, run.story);
  const {
    steps,
    stubs = {},
    notes,
    secrets,
  } = await runJob({
    name: 'steps',
    input: { ...recordOptionsOf(workspace, passwords), continuing },
    ...storyToRecord(services, run.story),
  });
  const urlOf = (name: string): string | undefined => workspace.index.named(name)?.url;
  const stubbed = new Set(Object.keys(plan.stubs).map(urlOf));
  const added = Object.entries(stubs).filter(([name]) => !stubbed.has(urlOf(name)));
  const rowNotes =
    plan.row === null
      ? []
      : [
          `The steps were recorded in row ${plan.row}, and have its variables where its values came up. Run the other rows, since more may differ there.`,
        ];
  return {
    secrets,
    passwords,
    edits: insertRecorded(plan, recordingAfter, withParameters(steps, plan), Object.fromEntries(added)),
    notes: [
      ...notes,
      ...rowNotes,
      ...added.map(([name]) => `The scenario now stubs ${name}, in all of its steps.`),
    ],
  };
}

/** That a picked value is a variable's is a guess, so the person is told. */
function describeVariablesPut({ before, after }: Rewrite): string[] {
  const count = (text: string, name: string): number => text.split(`\${${name}}`).length;
  const put = [...new Set(referencesIn(after))].filter(
    (name) => !wildcardOf(name) && count(after, name) > count(before, name),
  );
  const names = listOf(
    put.map((name) => `\${${name}}`),
    'and',
  );
  return put.length > 0
    ? [
        `The step expects ${names} and not this run's value. If the two are the same by chance, put the value back.`,
      ]
    : [];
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
    const { catalog } = workspace;
    const { edits, notes, secrets, passwords } = await recordedEdits(entry, services);
    const rewrites: Rewrite[] = [];
    const kept = await passwords.whileSaving(secrets, async () => {
      rewrites.push(...(await rewriteScenarios(workspace, catalog, edits)));
    });
    await scenarios.stop(entry);
    return { rewrites, notes: [...notes, ...kept] };
  }
  let edits: ReturnType<typeof editsFor>;
  let doubts: string[] = [];
  if (edit.kind === 'text') {
    const run = playedIn(entry, services);
    edits = expectText(plan, edit, run);
    if (edit.how !== 'pattern') doubts = doubtsAbout(plan, edit, run);
  } else if (edit.kind === 'value') edits = expectValue(plan, edit, playedIn(entry, services, edit.seq));
  else if (edit.kind === 'link') edits = expectLink(plan, edit, playedIn(entry, services));
  else edits = editsFor(plan, edit);
  const rewrites = await rewriteScenarios(workspace, workspace.catalog, edits);
  const isPick = edit.kind === 'text' || edit.kind === 'value' || edit.kind === 'link';
  return { rewrites, notes: isPick ? [...rewrites.flatMap(describeVariablesPut), ...doubts] : [] };
}
