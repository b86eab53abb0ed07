import { z } from 'zod';
import { change, timelineRow } from './stories.js';

/** `waiting` is time spent on an intent that the handler sent, or at a breakpoint. `own` is the handler's own time. */
export const phase = z.enum(['launching', 'waiting', 'own']);

/** Times are in milliseconds from the first event of the tree. */
export const effect = z.object({
  row: timelineRow,
  depth: z.int(),
  start: z.number(),
  /** Empty for an event that takes no time, such as a link write. A pending delivery's phases end now. */
  phases: z.array(z.object({ phase, from: z.number(), to: z.number() })),
});

export const effects = z.object({
  /** The event, then all that it caused, each after its cause. */
  effects: z.array(effect),
  /** The tree is larger than this, or reaches further into the story than was read. */
  cut: z.boolean(),
});

export const freshComparison = z.object({
  /** False if the new process had not answered when it was stopped. */
  answered: z.boolean(),
  /** Each change has the original instance as `before`, and the new process as `after`. */
  result: z.array(change),
  view: z.array(change),
  links: z.array(change),
});

export type Phase = z.infer<typeof phase>;
export type Effect = z.infer<typeof effect>;
export type Effects = z.infer<typeof effects>;
export type FreshComparison = z.infer<typeof freshComparison>;
