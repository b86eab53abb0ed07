import { z } from 'zod';
import { json, seq, text } from './intent.js';

const words = text.max(10_000);
/** Counted from 0, among the steps of a report. */
const step = z.int().min(0);

const expectedText = z.strictObject({
  kind: z.literal('text'),
  step,
  lane: text,
  /** Part of a line, a whole line, a regular expression, or a text that must not show. */
  how: z.enum(['text', 'line', 'pattern', 'absent']),
  text: words,
});

const expectedValue = z.strictObject({
  kind: z.literal('value'),
  seq,
  /** It starts with `result`, with `parameters` and a name, or with `written`, and leads on into that value. */
  path: z.array(z.string()).min(1),
  absent: z.boolean().optional(),
});

const expectedLink = z.strictObject({
  kind: z.literal('link'),
  step,
  lane: text,
  name: text,
  own: z.boolean(),
  /** The link's value, and the path to the part of the value that is expected. */
  value: json,
  path: z.array(z.string()),
  absent: z.boolean().optional(),
});

export const scenarioEdit = z.discriminatedUnion('kind', [
  expectedText,
  expectedValue,
  expectedLink,
  z.strictObject({ kind: z.literal('unexpect'), step, claim: z.int().min(0) }),
  z.strictObject({ kind: z.literal('check'), step, text: words }),
  z.strictObject({ kind: z.literal('title'), step, title: z.string().max(10_000) }),
  z.strictObject({ kind: z.literal('move'), step, to: step }),
  z.strictObject({ kind: z.literal('delete'), step }),
  z.strictObject({ kind: z.literal('tags'), tags: z.array(words) }),
  /** Ends a recording, and puts in what was done during it. */
  z.strictObject({ kind: z.literal('recorded') }),
]);

/** A file that was rewritten. To undo that, save `before` with `hash` as its base. */
export const rewrite = z.object({
  file: z.string(),
  before: z.string(),
  after: z.string(),
  hash: z.string(),
});

export type ScenarioEdit = z.infer<typeof scenarioEdit>;
export type ExpectedText = z.infer<typeof expectedText>;
export type ExpectedValue = z.infer<typeof expectedValue>;
export type ExpectedLink = z.infer<typeof expectedLink>;
export type Rewrite = z.infer<typeof rewrite>;
