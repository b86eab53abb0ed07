import { z } from 'zod';
import { json, seq } from './intent.js';
import { change } from './stories.js';

export const verdict = z.enum(['passed', 'failed', 'skipped']);

/** A line of a view, such as `heading: Dinner`. A `removed` line was expected, and an `added` line was shown. */
export const markedLine = z.object({
  mark: z.enum(['same', 'removed', 'added']),
  kind: z.string(),
  text: z.string(),
});

const wrong = z.object({
  message: z.string(),
  expected: json.optional(),
  actual: json.optional(),
  /** The places where `expected` and `actual` differ. */
  changes: z.array(change).optional(),
  /** For a whole view, in the place of `changes`: all its lines, with those that differ marked. */
  lines: z.array(markedLine).optional(),
  /** The event to look at. */
  seq: seq.nullable(),
});

/** The first thing that went wrong. */
export const mismatch = wrong.extend({
  /** What else the step expected and did not get, in order of time. */
  others: z.array(wrong).optional(),
  /** Only values differ, with no crash or error, so `scenario.update` can take them as they are. */
  acceptable: z.boolean().optional(),
});

export const stepReport = z.object({
  title: z.string(),
  /** The file that has the step. For an included step, that is not the scenario's file. */
  file: z.string(),
  line: z.int(),
  /** The index of this step in the scenario's own file, or that of the step that includes it. */
  top: z.int(),
  /** A check in words, for a person to judge. */
  manual: z.boolean(),
  /** What it expects, key by key as it is written. */
  expectations: z.array(z.string()),
  /** The expectations as sentences. An expectation of a whole view has that view's lines too. */
  claims: z.array(
    z.object({ words: z.string(), lines: z.array(markedLine.omit({ mark: true })).optional() }),
  ),
  state: z.enum(['pending', 'running', 'waiting', ...verdict.options]),
  note: z.string(),
  failure: mismatch.nullable(),
  durationMs: z.number().nullable(),
  /** The first event that it caused. */
  seq: seq.nullable(),
  /** The story's last event when the step ended. The state after that event is the step's outcome. */
  until: seq.nullable(),
});

export const runReport = z.object({
  file: z.string(),
  /** Its row of the scenario's data, counted from 1; null if that has none. */
  row: z.int().nullable(),
  name: z.string(),
  description: z.string(),
  tags: z.array(z.string()),
  /** Null until it is run. */
  story: z.string().nullable(),
  state: z.enum(['invalid', 'idle', 'running', 'paused', 'waiting', 'stopped', 'passed', 'failed']),
  /** The scenario has been edited since. The steps are the present ones, each with the result that it had. */
  outOfDate: z.boolean(),
  startedAt: z.number().nullable(),
  steps: z.array(stepReport),
  /** If its story has shown pages: whether they were drawn, and what a person should know of their files. */
  pages: z.object({ drawn: z.boolean(), warnings: z.array(z.string()) }).optional(),
  durationMs: z.number(),
});

/** From a scenario's stored runs: whether it passes and fails with nothing changed, and when it began to fail. */
export const trend = z.object({ flaky: z.boolean(), failingSince: z.number().nullable() });

export const pastRun = runReport.pick({ state: true, durationMs: true }).extend({
  id: z.int(),
  startedAt: z.number(),
  skipped: z.int(),
  /** The title of the step that failed. */
  failedAt: z.string().nullable(),
  /** What differs from the run before: the scenario, or the modules' code and manifests. */
  changed: z.array(z.enum(['scenario', 'modules'])),
});

export const completion = z.object({
  label: z.string(),
  insert: z.string(),
  detail: z.string(),
  kind: z.enum(['key', 'value']),
});

export type Verdict = z.infer<typeof verdict>;
export type MarkedLine = z.infer<typeof markedLine>;
export type Mismatch = z.infer<typeof mismatch>;
export type StepReport = z.infer<typeof stepReport>;
export type RunReport = z.infer<typeof runReport>;
export type Trend = z.infer<typeof trend>;
export type PastRun = z.infer<typeof pastRun>;
export type Completion = z.infer<typeof completion>;
