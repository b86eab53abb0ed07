import { z } from 'zod';
import { name, recordOf, seq, variableName } from '../schemas/intent.js';
import { rewrite, scenarioEdit } from '../schemas/scenario-edits.js';
import { completion, pastRun, runReport, trend, verdict } from '../schemas/scenarios.js';
import { file, method, nothing, story } from './method.js';

/** Without `row`, a scenario that has rows of data means its first row. */
const scenario = { file, row: z.int().min(1).nullable().optional() };
const selection = z.array(z.strictObject(scenario));
const rewritten = { rewrites: z.array(rewrite), notes: z.array(z.string()) };

export const scenarioMethods = {
  'scenario.list': method(
    'console',
    "Lists the workspace's scenarios, a row of data at a time, each with how its latest run went and the manual checks that it `skipped`. A `finding` is no part of the suite. `suite` is how far `scenario.runAll` has got.",
    {},
    z.object({
      scenarios: z.array(
        runReport
          .pick({ file: true, row: true, name: true, tags: true, state: true, outOfDate: true })
          .extend({ skipped: z.int(), queued: z.boolean(), finding: z.boolean(), ...trend.shape }),
      ),
      suite: z.object({ total: z.int(), finished: z.int() }).nullable(),
    }),
  ),
  'scenario.get': method(
    'console',
    "Gives a scenario's steps, with how each went in its latest run or in the earlier one `run`, and its `history`, newest first.",
    { ...scenario, run: z.int().optional() },
    runReport.extend({
      /** A fingerprint that changes when the scenario is edited. */
      edition: z.string(),
      /** False for a finding, which `scenario.update` refuses. */
      canAccept: z.boolean(),
      /** Each file with steps of this scenario that other scenarios run too, with the files of those. */
      shared: z.array(z.object({ file: z.string(), scenarios: z.array(z.string()) })),
      /** The manual checks, once it has been run. An `id` outlasts edits. One that stands failed has a `failureNote`. */
      checks: z.array(z.object({ step: z.int(), id: z.string(), failureNote: z.string().optional() })),
      /** The step after which more are being recorded. */
      recordingAfter: z.int().nullable(),
      history: z.array(pastRun),
      ...trend.shape,
    }),
  ),
  'scenario.run': method(
    'console',
    'Starts or continues a run, to its end or `through` a step, counted from 0. It answers at once. To `record` is to leave the story running there, for more steps to be played.',
    {
      ...scenario,
      through: z.int().min(-1).optional(),
      restart: z.boolean().optional(),
      record: z.boolean().optional(),
    },
    nothing,
  ),
  'scenario.runAll': method(
    'console',
    'Runs these scenarios, or all, a few at a time. Manual checks are skipped, and can be judged afterwards. It answers at once.',
    { scenarios: selection.optional() },
    nothing,
  ),
  'scenario.answer': method(
    'console',
    'Judges the manual check that a run is waiting at, or else that of a `step`. A failed check stays failed until it is passed, and keeps its note unless a new `note` is given.',
    { ...scenario, verdict, note: z.string().max(10_000).optional(), step: z.int().min(0).optional() },
    nothing,
  ),
  'scenario.stop': method('console', 'Abandons a run, and stops its story.', scenario, nothing),
  'scenario.stopAll': method('console', 'Abandons what `scenario.runAll` has not finished.', {}, nothing),
  'scenario.report': method(
    'console',
    'Gives the latest run of one scenario, of several or of all as a self-contained HTML page.',
    { ...scenario, file: file.optional(), scenarios: selection.optional() },
    z.object({ html: z.string() }),
  ),
  'scenario.edit': method(
    'console',
    "Changes a scenario's file, and keeps its comments. It is refused if the scenario is no longer that `edition`.",
    { ...scenario, edition: z.string().optional(), edit: scenarioEdit },
    z.object(rewritten),
  ),
  'scenario.update': method(
    'console',
    "Runs a scenario and rewrites what it expects. It accepts the latest run's `failure` wherever that recurs, or `all` wrong values, or puts `wildcards` where they differ.",
    { ...scenario, accept: z.enum(['failure', 'all', 'wildcards']) },
    z.object({
      ...rewritten,
      failure: z.string().nullable(),
      /** With `wildcards`: the values that have gained a wildcard or a variable, by their path in a step. */
      loosened: z.array(
        z.object({ step: z.int(), path: z.array(z.union([z.string(), z.int()])), text: z.string() }),
      ),
    }),
  ),
  'scenario.record': method(
    'console',
    'Saves a story, or its events `from` one `to` another, as a new scenario. Each password that was typed in its pages becomes a secret of the settings. `passwords` can give one another `name`, and `keep` its value in the `env-file` or in the `scenario` itself.',
    {
      story,
      name,
      file: file.optional(),
      from: seq.optional(),
      to: seq.optional(),
      passwords: recordOf(
        z.strictObject({ name: variableName.optional(), keep: z.enum(['env-file', 'scenario']).optional() }),
      ).optional(),
    },
    z.object({ file: z.string(), notes: z.array(z.string()) }),
  ),
  'scenario.passwords': method(
    'console',
    "Lists the passwords that were typed in a story's pages, and that neither the environment nor `.env` has. Each has the `label` of its field.",
    { story },
    z.object({ passwords: z.array(z.object({ name: z.string(), label: z.string() })) }),
  ),
  'scenario.create': method(
    'console',
    'Creates a scenario with one step, to be written by hand.',
    { name },
    z.object({ file: z.string() }),
  ),
  'scenario.complete': method(
    'console',
    "Says what can be written at a place in a scenario's text.",
    { text: z.string(), offset: seq },
    z.object({ items: z.array(completion), about: z.string() }),
  ),
} as const;
