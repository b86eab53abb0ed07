import { z } from 'zod';
import { instancePath, seq } from './intent.js';
import { change } from './stories.js';

export const difference = z.object({
  /** The instance; empty for the console. */
  path: instancePath,
  /** The kind of event, such as `intent`, `result`, `view` or `link`. */
  kind: z.string(),
  message: z.string(),
});

const side = z.object({ seq, lane: z.string(), label: z.string(), title: z.string(), detail: z.string() });

/** One thing that happened in both stories, or in only one. */
export const comparedLine = z.object({
  a: side.nullable(),
  b: side.nullable(),
  difference: difference.nullable(),
  /** From `a` to `b`. */
  changes: z.array(change),
});

/** How many pairs of values differed, and were not taken for differences. */
export const ignoredValues = z.object({
  ids: z.int(),
  times: z.int(),
  /** Pids, ports, tokens and folders. */
  others: z.int(),
  /** Under the keys that were to be ignored. */
  byKey: z.int(),
});

export type IgnoredValues = z.infer<typeof ignoredValues>;
export type StoryDifference = z.infer<typeof difference>;
export type ComparedLine = z.infer<typeof comparedLine>;
