import { z } from 'zod';
import { failure, instancePath, intent, json, outcome, resolution, seq } from './intent.js';

export const instanceState = z.enum(['starting', 'running', 'stopped', 'failed']);

/** Why an instance ended. */
export const endReason = z.enum([
  'stopped',
  'replaced',
  'removed',
  'story-stopped',
  'host-closed',
  'exited',
  'failed',
]);

const stamp = {
  /** Counts from 1 within the story. */
  seq,
  /** Milliseconds since 1970, with a fraction. */
  time: z.number(),
  /** The event that the sender was handling at the time. */
  cause: seq.optional(),
};

const add = { path: instancePath, from: instancePath, intent };

export const storyEvent = z.discriminatedUnion('kind', [
  z.object({
    ...stamp,
    kind: z.literal('intent'),
    ...add,
    url: z.string(),
    outcome,
    /** Its number among the intents that this process has had. */
    nth: z.int(),
    /** The previous intent to the same path. */
    previous: seq.optional(),
    /** Left out when one module declared the action and there was nothing to warn of. */
    resolution: resolution.optional(),
  }),
  z.object({
    ...stamp,
    kind: z.literal('rejected'),
    ...add,
    error: failure,
    resolution: resolution.optional(),
  }),
  z.object({ ...stamp, kind: z.literal('redelivery'), path: instancePath, url: z.string(), intent }),
  z.object({
    ...stamp,
    kind: z.literal('result'),
    path: instancePath,
    /** The delivery that this answers. */
    settles: seq,
    result: json.optional(),
    error: failure.optional(),
    /** How long the delivery waited for its instance before it was sent. */
    waitedMs: z.number().optional(),
  }),
  z.object({
    ...stamp,
    kind: z.literal('instance'),
    path: instancePath,
    url: z.string(),
    state: instanceState,
    pid: z.int().optional(),
    reason: endReason.optional(),
    error: failure.optional(),
  }),
  z.object({ ...stamp, kind: z.literal('removed'), path: instancePath, from: instancePath }),
  z.object({ ...stamp, kind: z.literal('story'), state: z.enum(['stopped', 'resumed']) }),
]);

export type StoryEvent = z.infer<typeof storyEvent>;
export type EventKind = StoryEvent['kind'];
export type EventOf<K extends EventKind> = Extract<StoryEvent, { kind: K }>;
export type InstanceState = z.infer<typeof instanceState>;
export type EndReason = z.infer<typeof endReason>;

/** An event before the story has given it a number and a time. */
export type EventDraft = { [K in EventKind]: Omit<EventOf<K>, 'seq' | 'time'> }[EventKind];
