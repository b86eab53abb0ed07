import { existsSync } from 'node:fs';
import { slugOf } from '../../common/text/names.js';
import { quote, startOf } from '../../common/text/words.js';
import { fileError, invalidCommand, messageOf } from '../../protocol/errors.js';
import type { scenarioMethods } from '../../protocol/methods/scenarios.js';
import { toHtml } from '../../reports/html/report.js';
import { withReportData } from '../../reports/report-data.js';
import { completeScenario } from '../../scenario-format/completion.js';
import { toYaml } from '../../scenario-format/editor/yaml-style.js';
import { escapeReferences } from '../../scenario-format/variables.js';
import { withVersion } from '../../scenario-format/versions.js';
import { whyUnreadable } from '../../workspace/edit/rewrite-scenarios.js';
import { writeText } from '../../workspace/fs/editable-file.js';
import { jsonSchemas, vocabularyOf } from '../../workspace/settings/json-schemas.js';
import type { Workspace } from '../../workspace/workspace.js';
import { runJob } from '../jobs/run-job.js';
import { editScenario } from '../scenarios/editing.js';
import { recordOptionsOf, storyToRecord, untilPagesAreRead } from '../scenarios/recording.js';
import { updateScenario } from '../scenarios/updating.js';
import { RecordedPasswords } from '../secrets/keep-passwords.js';
import type { MethodHandlers, Services } from '../services.js';
import { editable } from './files.js';

function newScenarioFile(workspace: Workspace, name: string, given?: string): { path: string; file: string } {
  const slug = startOf(slugOf(name.toLowerCase()), 60) || 'untitled';
  const { path, kind, name: file } = editable(workspace, given ?? `scenarios/${slug}.scenario.yaml`);
  if (kind !== 'scenario') throw invalidCommand("A scenario's file name ends in .scenario.yaml.");
  if (existsSync(path)) throw fileError(`${file} exists already. Choose another name.`);
  return { path, file };
}

/** One file that the reader refuses would stop `storyscope test` from running any. */
function saveScenario({ workspace, scenarios }: Services, path: string, text: string): void {
  const problem = whyUnreadable(workspace, path, text);
  if (problem)
    throw invalidCommand(
      `Nothing was saved, because the scenario could not be read back. ${problem} Save another part of the story, or export its trace.`,
    );
  if (workspace.catalog.ignores(path))
    throw fileError(
      `Nothing was saved: "ignore" in storyscope.json covers ${workspace.catalog.relative(path)}, so it would never run.`,
    );
  scenarios.noteNewFile(workspace.catalog.relative(path));
  writeText(path, text);
  workspace.refresh([path]);
}

export const scenarioHandlers = {
  'scenario.list': (_params, { scenarios }) => scenarios.list(),
  'scenario.get': (params, { scenarios }) => scenarios.describe(params),
  'scenario.run': (params, { scenarios }) => scenarios.run(params),
  'scenario.runAll': (params, { scenarios, notices }) =>
    void scenarios
      .runAll(params.scenarios)
      .catch((error: unknown) => notices.post('warning', `The suite was stopped: ${messageOf(error)}`)),
  'scenario.stop': (params, { scenarios }) => scenarios.stop(scenarios.entry(params)),
  'scenario.stopAll': (_params, { scenarios }) => scenarios.suite.stop(),
  'scenario.answer': (params, { scenarios }) => scenarios.answer(params),
  'scenario.edit': editScenario,
  'scenario.update': updateScenario,

  'scenario.report': async ({ file, row, scenarios: chosen }, { scenarios, call, workspace }) => {
    const choices =
      file === undefined
        ? (chosen ?? scenarios.list().scenarios.filter(({ finding }) => !finding))
        : [{ file, row }];
    const reports = choices.map((choice) => {
      const entry = scenarios.entry(choice);
      const report = scenarios.report(entry);
      return report.state === 'invalid' ? { ...report, description: entry.problem } : report;
    });
    if (reports.every(({ startedAt }) => startedAt === null))
      throw invalidCommand(
        file === undefined ? 'None of these scenarios has been run.' : `${quote(file)} has not been run.`,
      );
    const results = [];
    for (const report of reports) results.push(await withReportData(call, report, workspace.secrets));
    return { html: toHtml(results) };
  },

  'scenario.record': async ({ story, name, file: given, from, to, passwords: choices }, services) => {
    const { workspace } = services;
    const { path, file } = newScenarioFile(workspace, name, given);
    await untilPagesAreRead(services, story);
    const passwords = new RecordedPasswords(services, story, choices);
    const input = { ...recordOptionsOf(workspace, passwords), name, from, to };
    const { text, notes, secrets } = await runJob({
      name: 'scenario',
      input,
      ...storyToRecord(services, story, to),
    });
    await workspace.readAhead(path, text);
    // The file may have been made meanwhile.
    newScenarioFile(workspace, name, given);
    const kept = await passwords.whileSaving(secrets, () => saveScenario(services, path, text));
    return { file, notes: [...notes, ...kept] };
  },

  'scenario.passwords': ({ story }, { framework, passwords, workspace }) => {
    const typed = passwords.typedIn(framework.get(story).id);
    return {
      passwords: typed
        .filter(({ value }) => !workspace.secretValues.isGiven(workspace.settings.secrets, value))
        .map(({ name, label }) => ({ name, label })),
    };
  },

  'scenario.create': ({ name }, services) => {
    const { workspace } = services;
    const { path, file } = newScenarioFile(workspace, name);
    const [action = 'com.example.action'] = workspace.index.actions();
    saveScenario(
      services,
      path,
      toYaml(
        withVersion({
          name,
          steps: [
            { add: { name: 'main', action: escapeReferences(action) }, expect: { outcome: 'launched' } },
          ],
        }),
      ),
    );
    return { file };
  },

  'scenario.complete': ({ text, offset }, { workspace }) =>
    completeScenario(jsonSchemas(vocabularyOf(workspace.index)).scenario ?? {}, text, offset),
} satisfies MethodHandlers<typeof scenarioMethods>;
