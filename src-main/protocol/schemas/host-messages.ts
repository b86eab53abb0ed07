import { z } from 'zod';
import { relaunchReason } from './events.js';
import { instancePath, intent, json, seq } from './intent.js';

/** What the host sends: `handleIntent`, `handleTap`, `inspect` and `idle` are requests, the rest are notifications. */
export const hostMessages = {
  /** `redelivered` is set if the instance has had this intent before it was started again. */
  handleIntent: z.object({ intent, seq: seq.optional(), redelivered: relaunchReason.optional() }),
  handleTap: z.object({ id: z.string(), value: z.string().optional(), seq: seq.optional() }),
  'handleTap, from a page': z.object({ id: z.string(), value: json.optional(), seq: seq.optional() }),
  watched: z.object({ watch: z.int(), value: json, seq: seq.optional() }),
  /** Opens Node's inspector, and answers with its address. */
  inspect: z.object({ port: z.int() }),
  /** Answers true if only a message can wake the process. `ignoreBackground` leaves out work that never ends. */
  idle: z.object({ ignoreBackground: z.boolean().optional() }),
  stop: z.object({}),
  /** To an attached process: it is now bound to an instance, or no longer is. `data` is the profile's folder. */
  seated: z.object({ story: z.string(), path: instancePath, url: z.string(), data: z.string() }),
  unseated: z.object({}),
  /** To an attached process: a newer one has taken its place. */
  superseded: z.object({}),
  changed: z.object({
    /** The index, the problems or the settings. */
    workspace: z.boolean(),
    files: z.array(z.string()),
    stories: z.array(z.string()),
    logs: z.array(z.string()),
    scenarios: z.array(z.string()),
  }),
} as const;

export type HostMessage<M extends keyof typeof hostMessages> = z.infer<(typeof hostMessages)[M]>;
export type Changes = HostMessage<'changed'>;
