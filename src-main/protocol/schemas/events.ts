import { z } from 'zod';
import { runner } from './debugging.js';
import { failure, instancePath, intent, json, outcome, resolution, seq, typeMismatch } from './intent.js';
import { gesture, pageReading } from './pages.js';
import { linkContent, surfaceRelation, view } from './stage.js';
import { thrown } from './thrown.js';

/** The Node that runs a JavaScript or TypeScript binary. The host's own, such as Electron's, has no `path`. */
export const nodeProgram = z.object({ version: z.string(), path: z.string().optional() });

export const instanceState = z.enum(['starting', 'running', 'stopped', 'failed']);

/** Why an instance ended. */
export const endReason = z.enum([
  'stopped',
  'replaced',
  'restarted',
  'removed',
  'story-stopped',
  'host-closed',
  'exited',
  'failed',
]);

/** Why an instance was started again. */
export const relaunchReason = z.enum(['resumed', 'reloaded', 'attached', 'restarted']);

/** Why an instance was started with no intent. All but the reasons for a relaunch are an agent's. */
const startReason = z.enum([...relaunchReason.options, 'asked', 'watched', 'eager', 'crashed']);

const stamp = {
  /** Counts from 1 within the story. */
  seq,
  /** Milliseconds since 1970, with a fraction. */
  time: z.number(),
  /** The event that the sender was handling at the time. */
  cause: seq.optional(),
  /** Set if the cause lies outside this story, as when another story asks an agent to change a link. */
  origin: z.object({ story: z.string().optional() }).optional(),
};

/** A console caused the event, even if `from` names an instance on whose behalf the console acted. */
const byConsole = z.boolean().optional();
const add = { path: instancePath, from: instancePath, intent, byConsole };
const link = { path: instancePath, from: instancePath, name: z.string() };
const types = z.array(z.string());
/** The value breaks its schema. Without an `error`, the settings let it through. */
const mismatch = typeMismatch.optional();

/** The story's first intent or ask found files in the profile's data folder. */
const withData = z.boolean().optional();
/** The story found an agent's link or entity like this, and did not see it change. */
const found = z.boolean().optional();

const answer = {
  path: instancePath,
  /** The delivery that this answers. */
  settles: seq,
  result: json.optional(),
  error: failure.optional(),
  thrown: thrown.optional(),
  mismatch,
  /** What the handler returned, where that was refused for its `mismatch`. */
  refused: json.optional(),
  /** How long the delivery waited for its instance before it was sent. */
  waitedMs: z.number().optional(),
  /** An earlier delivery of the same kind, which the instance had not answered yet. Asks have no order. */
  overtook: seq.optional(),
};

/** An event in a word or two, as a person would name it. */
const named = z.object({ seq, label: z.string() });
/** A race: the handler of the `older` event wrote this after the handler of the `newer` event had written. */
const overwrote = z.object({ older: named, newer: named }).optional();

/** `byHost` says that the host's browser drew the page, and not a console. */
const inPage = { path: instancePath, page: z.string(), byHost: z.boolean().optional() };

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
    surface: surfaceRelation.optional(),
    runner: runner.optional(),
    /** It waits at a breakpoint, or behind an intent that does, until a `released` event. */
    held: z.boolean().optional(),
    /** A relaunched parent sent this earlier intent again. The child gets it with its links' current values. */
    repeats: seq.optional(),
    withData,
  }),
  z.object({
    ...stamp,
    kind: z.literal('rejected'),
    ...add,
    error: failure,
    resolution: resolution.optional(),
  }),
  z.object({
    ...stamp,
    kind: z.literal('redelivery'),
    path: instancePath,
    url: z.string(),
    intent,
    runner: runner.optional(),
    why: relaunchReason,
  }),
  z.object({
    ...stamp,
    kind: z.literal('skipped'),
    path: instancePath,
    from: instancePath,
    /** What a relaunched instance asked for again, and was not done, since the story has moved on. */
    call: z.enum(['add', 'write', 'remove', 'focus']),
    /** For an add: its intent. */
    sent: intent.optional(),
    /** For a write: the link. */
    name: z.string().optional(),
    /** For an add: the earlier one, and the `result` event that it was answered from. */
    repeats: seq.optional(),
    answer: seq.optional(),
  }),
  z.object({
    ...stamp,
    kind: z.literal('released'),
    path: instancePath,
    intent,
    edited: z.boolean(),
    mismatch,
  }),
  z.object({ ...stamp, kind: z.literal('result'), ...answer }),
  z.object({
    ...stamp,
    kind: z.literal('instance'),
    path: instancePath,
    url: z.string(),
    state: instanceState,
    pid: z.int().optional(),
    node: nodeProgram.optional(),
    reason: endReason.optional(),
    /** It is started again with no intent, since none was ever delivered to it, or since only a stub had one. */
    why: startReason.optional(),
    runner: runner.optional(),
    byConsole,
    /** The instance stopped together with others, and is shown on the row of an earlier event. */
    folded: z.boolean().optional(),
    /** How many other stopped instances this event's row stands for. */
    others: z.int().optional(),
    inspector: z.string().optional(),
    unresponsive: z.boolean().optional(),
    /** With `unresponsive`: the silence is that of a handler which the host paused for a debugger. */
    paused: z.boolean().optional(),
    error: failure.optional(),
    thrown: thrown.optional(),
  }),
  z.object({ ...stamp, kind: z.literal('removed'), path: instancePath, from: instancePath }),
  z.object({
    ...stamp,
    kind: z.literal('link'),
    ...link,
    own: z.boolean(),
    pointer: z.string(),
    content: linkContent,
    found,
    mismatch,
    overwrote,
  }),
  z.object({
    ...stamp,
    kind: z.literal('link-refused'),
    ...link,
    error: failure,
    expected: types.optional(),
    actual: types.optional(),
    mismatch,
    refused: json.optional(),
  }),
  z.object({
    ...stamp,
    kind: z.literal('entity'),
    from: instancePath,
    reference: z.string(),
    types,
    data: json,
    edited: z.boolean().optional(),
    /** The entity was created in another story of the profile, or by an agent. */
    copied: z.boolean().optional(),
    found,
    mismatch,
  }),
  z.object({
    ...stamp,
    kind: z.literal('entity-refused'),
    from: instancePath,
    types,
    error: failure,
    mismatch,
    refused: json,
  }),
  z.object({ ...stamp, kind: z.literal('view'), path: instancePath, view, overwrote }),
  z.object({
    ...stamp,
    kind: z.literal('tap'),
    path: instancePath,
    from: instancePath,
    id: z.string(),
    value: z.string().optional(),
    label: z.string(),
    typed: z.boolean(),
    /** For a tap from a page: the page's id, and the value that it sent, which replaces `value`. */
    page: z.string().optional(),
    pageValue: json.optional(),
    /** The page tapped by itself, or at once in its handler of the gesture that is the `cause`. */
    unprompted: z.boolean().optional(),
    immediate: z.boolean().optional(),
  }),
  z.object({
    ...stamp,
    kind: z.literal('threw'),
    path: instancePath,
    error: failure,
    thrown: thrown.optional(),
  }),
  z.object({ ...stamp, kind: z.literal('focus'), path: instancePath, from: instancePath }),
  z.object({ ...stamp, kind: z.literal('story'), state: z.enum(['stopped', 'resumed']) }),
  /** The story meets an agent, which gets a lane. */
  z.object({ ...stamp, kind: z.literal('agent'), path: instancePath, url: z.string() }),
  z.object({
    ...stamp,
    kind: z.literal('ask'),
    ...add,
    url: z.string(),
    /** Whether the agent had to be launched for it. */
    outcome,
    resolution: resolution.optional(),
    runner: runner.optional(),
    held: z.boolean().optional(),
    withData,
  }),
  /** If no agent was meant, `path` is empty. */
  z.object({
    ...stamp,
    kind: z.literal('ask-refused'),
    ...add,
    error: failure,
    resolution: resolution.optional(),
  }),
  z.object({ ...stamp, kind: z.literal('answer'), ...answer }),
  z.object({
    ...stamp,
    kind: z.literal('reading'),
    ...inPage,
    ...pageReading.shape,
    /** A JPEG as a data URL. */
    picture: z.string().optional(),
  }),
  z.object({
    ...stamp,
    kind: z.literal('gesture'),
    ...inPage,
    from: instancePath,
    ...gesture.shape,
    /** In the place of a password's `text`: the name of the secret that has it. */
    secret: z.string().optional(),
  }),
  z.object({ ...stamp, kind: z.literal('page-fault'), ...inPage, error: failure, thrown: thrown.optional() }),
]);

export type NodeProgram = z.infer<typeof nodeProgram>;
export type StoryEvent = z.infer<typeof storyEvent>;
export type EventKind = StoryEvent['kind'];
export type EventOf<K extends EventKind> = Extract<StoryEvent, { kind: K }>;
export type Overwrite = NonNullable<z.infer<typeof overwrote>>;
export type InstanceState = z.infer<typeof instanceState>;
export type RelaunchReason = z.infer<typeof relaunchReason>;
export type StartReason = z.infer<typeof startReason>;
/** The event that settles a delivery: an intent or a tap has a result, and an ask has an answer. */
export type Settlement = EventOf<'result' | 'answer'>;
export type PageEvent = EventOf<'reading' | 'gesture' | 'page-fault'>;
export type EndReason = z.infer<typeof endReason>;

/** An event before the story has given it a number and a time. */
export type EventDraft = { [K in EventKind]: Omit<EventOf<K>, 'seq' | 'time'> }[EventKind];
