import { z } from 'zod';
import { json, seq } from './intent.js';
import { change } from './stories.js';

export const verdict = z.enum(['passed', 'failed', 'skipped']);

export const mismatch = z.object({
  message: z.string(),
  expected: json.optional(),
  actual: json.optional(),
  /** Where within them the two differ. */
  changes: z.array(change).optional(),
  /** The event to look at. */
  seq: seq.nullable(),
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
export type Mismatch = z.infer<typeof mismatch>;
export type StepReport = z.infer<typeof stepReport>;
export type RunReport = z.infer<typeof runReport>;
export type Completion = z.infer<typeof completion>;
