import { z } from 'zod';
import { json, seq } from './intent.js';
import { change } from './stories.js';

export const verdict = z.enum(['passed', 'failed', 'skipped']);

/** A line of a view, as a scenario writes it: `heading: Dinner`. `removed` was expected, and `added` came. */
export const markedLine = z.object({
  mark: z.enum(['same', 'removed', 'added']),
  kind: z.string(),
  text: z.string(),
});

const wrong = z.object({
  message: z.string(),
  expected: json.optional(),
  actual: json.optional(),
  /** Where within them the two differ. */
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
});

export const stepReport = z.object({
  title: z.string(),
  line: z.int(),
  /** A check in words, for a person to judge. */
  manual: z.boolean(),
  /** What it expects, in words. */
  expectations: z.array(z.string()),
  state: z.enum(['pending', 'running', 'waiting', ...verdict.options]),
  note: z.string(),
  failure: mismatch.nullable(),
  durationMs: z.number().nullable(),
  /** The first event that it caused. */
  seq: seq.nullable(),
  /** The story's last event when it ended: looking back there shows what it left. */
  until: seq.nullable(),
});

export const runReport = z.object({
  file: z.string(),
  name: z.string(),
  description: z.string(),
  /** Null until it is run. */
  story: z.string().nullable(),
  state: z.enum(['invalid', 'idle', 'running', 'paused', 'waiting', 'stopped', 'passed', 'failed']),
  steps: z.array(stepReport),
  durationMs: z.number(),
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
export type Completion = z.infer<typeof completion>;
