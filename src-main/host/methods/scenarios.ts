import { existsSync } from 'node:fs';
import { skippedChecks } from '../../common/run-outcome.js';
import { quote, startOf, truncate } from '../../common/words.js';
import { StoryscopeError } from '../../protocol/errors.js';
import type { StoryEvent } from '../../protocol/events.js';
import type { scenarioMethods } from '../../protocol/methods/scenarios.js';
import { completeScenario } from '../../scenario/reading/completion.js';
import { SCENARIO_VERSION } from '../../scenario/reading/definition.js';
import { escapeReferences } from '../../scenario/reading/variables.js';
import { recordScenario, toYaml } from '../../scenario/recording/record.js';
import { toHtml } from '../../scenario/reports/html.js';
import { illustrate } from '../../scenario/reports/illustrate.js';
import type { StoryJournal } from '../../store/story-journal.js';
import { writeText } from '../../workspace/editable-file.js';
import { jsonSchemas, vocabularyOf } from '../../workspace/json-schemas.js';
import type { Workspace } from '../../workspace/workspace.js';
import type { HandlersOf } from '../services.js';
import { editable } from './files.js';

/** A story of more would not fit a scenario file. */
const MOST_RECORDED_EVENTS = 20_000;

function newScenarioFile(workspace: Workspace, name: string, given?: string): { path: string; file: string } {
  const words = name
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, '-')
    .replace(/^-|-$/g, '');
  const slug = startOf(words, 60) || 'untitled';
  const { path, kind, name: file } = editable(workspace, given ?? `scenarios/${slug}.scenario.yaml`);
  if (kind !== 'scenario')
    throw new StoryscopeError('INVALID_COMMAND', "A scenario's file name ends in .scenario.yaml.");
  if (existsSync(path))
    throw new StoryscopeError('FILE_ERROR', `${file} exists already. Choose another name.`);
  return { path, file };
}

/** One file that the reader refuses would stop `storyscope test` from running any. */
function saveScenario(workspace: Workspace, path: string, text: string): void {
  const { diagnostics } = workspace.check(path, 'scenario', { text });
  const error = diagnostics.find(({ severity }) => severity === 'error');
  if (error) {
    const line = truncate(text.split('\n')[error.line - 1]?.trim() ?? '', 80);
    throw new StoryscopeError(
      'INVALID_COMMAND',
      `Nothing was saved, because the scenario could not be read back. At ${quote(line)}: ${error.message} Save another part of the story, or export its trace.`,
    );
  }
  if (workspace.catalog.ignores(path))
    throw new StoryscopeError(
      'FILE_ERROR',
      `Nothing was saved: "ignore" in storyscope.json covers ${workspace.catalog.relative(path)}, so it would never run.`,
    );
  writeText(path, text);
  workspace.refresh([path]);
}

/** All of a story's events or, where only an early part is wanted, enough to hold what that part led to. */
function eventsToRecord(journal: StoryJournal, to = Infinity): StoryEvent[] {
  const events: StoryEvent[] = [];
  while (events.length < MOST_RECORDED_EVENTS) {
    const page = journal.page(events.length, MOST_RECORDED_EVENTS - events.length);
    events.push(...page.events);
    if (!page.more) return events;
  }
  if (to < MOST_RECORDED_EVENTS / 2) return events;
  throw new StoryscopeError(
    'LIMIT_EXCEEDED',
    `Recording is limited to ${MOST_RECORDED_EVENTS} events. Save an early part of the story.`,
  );
}

export const scenarioHandlers = {
  'scenario.list': (_params, { scenarios }) => ({
    scenarios: scenarios.reports().map((report) => ({
      file: report.file,
      name: report.name,
      state: report.state,
      skipped: skippedChecks(report),
    })),
  }),
  'scenario.get': ({ file }, { scenarios }) => scenarios.report(file),
  'scenario.run': ({ file, through, restart = false }, { scenarios }) =>
    scenarios.run(file, through, restart),
  'scenario.stop': ({ file }, { scenarios }) => scenarios.get(file).abandon(),

  'scenario.answer': ({ file, verdict, note = '' }, { scenarios }) => {
    if (!scenarios.get(file).answer(verdict, note))
      throw new StoryscopeError('INVALID_COMMAND', `${quote(file)} is not at a manual check.`);
  },

  'scenario.report': async ({ file }, { scenarios, call }) => ({
    html: toHtml([await illustrate(call, scenarios.get(file).report)]),
  }),

  'scenario.record': ({ story, name, file: given, from, to }, { framework, store, workspace }) => {
    const { path, file } = newScenarioFile(workspace, name, given);
    const events = eventsToRecord(store.story(framework.get(story).id).journal, to);
    const { text, notes } = recordScenario(events, {
      name,
      from,
      to,
      workspace: workspace.root,
      index: workspace.index,
    });
    saveScenario(workspace, path, text);
    return { file, notes };
  },

  'scenario.create': ({ name }, { workspace }) => {
    const { path, file } = newScenarioFile(workspace, name);
    const [action = 'com.example.action'] = workspace.index.actions();
    saveScenario(
      workspace,
      path,
      toYaml({
        version: SCENARIO_VERSION,
        name,
        steps: [{ add: { name: 'main', action: escapeReferences(action) }, expect: { outcome: 'launched' } }],
      }),
    );
    return { file };
  },

  'scenario.complete': ({ text, offset }, { workspace }) =>
    completeScenario(jsonSchemas(vocabularyOf(workspace.index)).scenario ?? {}, text, offset),
} satisfies HandlersOf<typeof scenarioMethods>;
