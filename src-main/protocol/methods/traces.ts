import { z } from 'zod';
import { MAX_PAGE } from '../limits.js';
import { comparedLine, ignoredValues } from '../schemas/comparison.js';
import { seq } from '../schemas/intent.js';
import { method, story } from './method.js';

export const traceMethods = {
  'trace.export': method(
    'console',
    "Gives a piece of a story's trace. Pass `cursor` back for the next, until it is null. The last has a `warning` if the trace is too large to open.",
    { story, cursor: z.array(seq).optional() },
    z.object({ text: z.string(), cursor: z.array(seq).nullable(), warning: z.string().optional() }),
  ),
  'trace.import': method(
    'console',
    'Opens a trace as a read-only story. Send a large one in pieces, all but the last with `more`.',
    { text: z.string(), more: z.boolean().optional() },
    z.object({ story: z.string().nullable() }),
  ),
  'story.compare': method(
    'console',
    'Pages through two stories side by side, each up to its event in `until`. `differing` has the places of the first 10,000 lines that differ.',
    {
      a: story,
      b: story,
      until: z.strictObject({ a: seq, b: seq }).optional(),
      offset: seq.optional(),
      limit: z.int().min(1).max(MAX_PAGE).optional(),
    },
    z.object({
      total: z.int(),
      differences: z.int(),
      differing: z.array(z.int()),
      /** The first 100 pairs of ids that were taken as generated. */
      generated: z.array(z.object({ a: z.string(), b: z.string() })),
      ignored: ignoredValues,
      offset: z.int(),
      lines: z.array(comparedLine),
    }),
  ),
  'story.mermaid': method(
    'console',
    'Gives the end of a timeline as a Mermaid sequence diagram.',
    { story },
    z.object({ text: z.string() }),
  ),
  'story.playwright': method(
    'console',
    'Gives what was done in a story as a Playwright test that expects what then happened.',
    { story },
    z.object({ text: z.string() }),
  ),
} as const;
