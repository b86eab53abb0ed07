import { z } from 'zod';
import { LONGEST_STUB_DELAY_MS } from '../limits.js';
import { json, text } from './intent.js';

/** What answers an instance's intents, where that is not a process launched in the usual way. */
export const runner = z.enum(['stub', 'attached', 'debug']);

export const stub = z
  .strictObject(
    {
      result: json.optional().describe('What every intent returns. The default is null.'),
      error: text.optional().describe('Fail every intent with this message instead.'),
      delayMs: z.int().min(0).max(LONGEST_STUB_DELAY_MS).optional().describe('How long each answer takes.'),
    },
    'expected {result}, {error} or {delayMs}',
  )
  .refine(
    ({ result, error }) => result === undefined || error === undefined,
    'has both "result" and "error"',
  );

export const breakpoint = z
  .strictObject({ action: text.optional(), name: text.optional() })
  .refine(({ action, name }) => action !== undefined || name !== undefined, 'needs an "action" or a "name"');

/** How a process that was started by hand says which module it is. */
export const attachment = z.strictObject({
  /** A URL or short name; with `manifest`, the name to be indexed under. */
  module: text.optional(),
  /** The path of its program, from which the host can tell the module. */
  entry: text.optional(),
  /** A manifest that is not on disk, in any dialect. */
  manifest: json.optional(),
  pid: z.int().optional(),
});

export type Runner = z.infer<typeof runner>;
export type Stub = z.infer<typeof stub>;
export type Breakpoint = z.infer<typeof breakpoint>;
export type Attachment = z.infer<typeof attachment>;
