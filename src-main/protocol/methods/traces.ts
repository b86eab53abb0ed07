import { z } from 'zod';
import { seq } from '../intent.js';
import { method, story } from './method.js';

export const traceMethods = {
  'trace.export': method(
    'console',
    "Gives a piece of a story's trace. Pass `cursor` back for the next, until it is null.",
    { story, cursor: z.array(seq).optional() },
    z.object({ text: z.string(), cursor: z.array(seq).nullable() }),
  ),
  'trace.import': method(
    'console',
    'Opens a trace as a read-only story. Send a large one in pieces, all but the last with `more`.',
    { text: z.string(), more: z.boolean().optional() },
    z.object({ story: z.string().nullable() }),
  ),
  'story.mermaid': method(
    'console',
    'Gives the end of a timeline as a Mermaid sequence diagram.',
    { story },
    z.object({ text: z.string() }),
  ),
} as const;
