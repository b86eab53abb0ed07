import { z } from 'zod';
import { name, seq } from '../intent.js';
import { completion, runReport, verdict } from '../scenarios.js';
import { file, method, nothing, story } from './method.js';

export const scenarioMethods = {
  'scenario.list': method(
    'console',
    "Lists the workspace's scenarios, each with how its latest run went and the manual checks that it `skipped`.",
    {},
    z.object({
      scenarios: z.array(
        runReport.pick({ file: true, name: true, state: true }).extend({ skipped: z.int() }),
      ),
    }),
  ),
  'scenario.get': method(
    'console',
    "Gives a scenario's steps, with how each went in its latest run.",
    { file },
    runReport,
  ),
  'scenario.run': method(
    'console',
    'Starts or continues a run, to its end or `through` a step, counted from 0. It answers at once.',
    { file, through: z.int().min(-1).optional(), restart: z.boolean().optional() },
    nothing,
  ),
  'scenario.answer': method(
    'console',
    'Judges the manual check that a run is waiting at.',
    { file, verdict, note: z.string().max(10_000).optional() },
    nothing,
  ),
  'scenario.stop': method('console', 'Abandons a run, and stops its story.', { file }, nothing),
  'scenario.report': method(
    'console',
    'Gives a run as a self-contained HTML page.',
    { file },
    z.object({ html: z.string() }),
  ),
  'scenario.record': method(
    'console',
    'Saves a story, or its events `from` one `to` another, as a new scenario.',
    { story, name, file: file.optional(), from: seq.optional(), to: seq.optional() },
    z.object({ file: z.string(), notes: z.array(z.string()) }),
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
