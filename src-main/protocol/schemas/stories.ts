import { z } from 'zod';
import { MAX_FAILURE_LENGTH } from '../limits.js';
import { runner } from './debugging.js';
import { endReason, instanceState, nodeProgram, storyEvent } from './events.js';
import { failure, instancePath, json, outcome, resolution, seq } from './intent.js';
import { entity, surfaceRelation } from './stage.js';
import { stackFrame } from './thrown.js';

/** One unbroken stretch of a lifeline: one process, from its launch to its end. */
export const life = z.object({
  from: seq,
  to: seq.nullable(),
  end: endReason.nullable(),
  url: z.string(),
  pid: z.int().nullable(),
  runner: runner.nullable(),
  intents: z.int(),
  node: nodeProgram.optional(),
});

export const instance = z.object({
  path: instancePath,
  /** The path as one string, which names the instance's lane. */
  lane: z.string(),
  url: z.string(),
  moduleName: z.string(),
  state: instanceState,
  /** Nothing runs in a trace, so `state` is `stopped`. This is set if the instance was live when it was exported. */
  stateAtExport: z.enum(['starting', 'running']).optional(),
  pid: z.int().nullable(),
  runner: runner.nullable(),
  removed: z.boolean(),
  /** It is an agent, which the story shares with the others of its profile. */
  agent: z.boolean().optional(),
  /** It has stopped answering pings, as when it is paused in a debugger. */
  unresponsive: z.boolean(),
  inspector: z.string().nullable(),
  latestIntent: seq,
  /** An intent that gives no surface relation leaves this one as it is. */
  surface: surfaceRelation,
  lives: z.array(life),
});

export const storySummary = z.object({
  id: z.string(),
  state: z.enum(['running', 'stopped']),
  /** Instances that are starting or running. */
  live: z.int(),
  events: z.int(),
  /** It was opened from a trace file: it can be looked at, and nothing more. */
  readOnly: z.boolean(),
  /** Its profile is not the console's. */
  fresh: z.boolean().optional(),
  /** It is the story in which a profile's agents run. */
  ofAgents: z.boolean().optional(),
});

/** One side is left out where it has nothing. */
const textDifference = z.object({
  where: z.string(),
  expected: z.string().optional(),
  actual: z.string().optional(),
});

/** Why the scenario or test that played a story failed. The story's trace opens on it. */
export const storyFailure = z
  .object({
    /** What failed, such as `“Dinner” failed at step 3`. */
    headline: z.string(),
    /** The step's title. */
    step: z.string().optional(),
    message: z.string().optional(),
    /** The first few, and how many `more` there are. */
    differences: z.array(textDifference).optional(),
    more: z.int().min(0).optional(),
    /** The event to select. The default is `until`. */
    seq: seq.optional(),
    /** The event after which to show the Stage. The default is the latest. */
    until: seq.optional(),
  })
  .refine((given) => JSON.stringify(given).length <= MAX_FAILURE_LENGTH, 'is limited to 64,000 characters');

export const storyDescription = z.object({
  ...storySummary.shape,
  /** The time of the first event. */
  startedAt: z.number().nullable(),
  instances: z.array(instance),
  /** The intents that wait at a breakpoint now. */
  held: z.array(z.object({ seq, lane: z.string() })),
  /** The lanes that are paused at the start of a handler now, for a debugger. */
  paused: z.array(z.string()),
  /** Where they are paused, for each that could tell. */
  pausedAt: z.array(z.object({ lane: z.string(), frame: stackFrame })).optional(),
  /** The lanes on which `debugger.open` is not known to fail, as it does for a stub or a Python module. */
  debuggable: z.array(z.string()).optional(),
  failure: storyFailure.optional(),
});

const rowKind = z.enum(['intent', 'link', 'stage', 'instance', 'story', 'page']);
const rowOutcome = z.enum([...outcome.options, 'failed', 'raced', 'refused']);

/** A line of the timeline: an event in a few words, with its result folded in. */
export const timelineRow = z.object({
  seq,
  time: z.number(),
  kind: rowKind,
  /** The shape to draw on the lane. */
  mark: z.enum([
    ...outcome.options,
    'resumed',
    'rejected',
    'stopped',
    'crashed',
    'removed',
    'link',
    'tap',
    'note',
    'none',
  ]),
  lane: z.string().nullable(),
  /** The sender's lane: empty for the console, null where nothing was sent. */
  from: z.string().nullable(),
  title: z.string(),
  label: z.string(),
  detail: z.string(),
  pending: z.boolean(),
  runner: runner.nullable(),
  durationMs: z.number().nullable(),
  error: failure.nullable(),
  /** Where a handler threw: its own words, which `error` quotes. */
  thrown: z.string().nullable(),
  /** A value breaks its schema, and the settings let it through. */
  warning: z.string().nullable(),
  /** It overtook the event `seq`, or overwrote what was written for that. */
  race: z.object({ kind: z.enum(['overtook', 'overwrote']), seq, message: z.string() }).optional(),
});

/** One handling, from its delivery to its answer. */
export const span = z.object({ lane: z.string(), from: seq, to: seq.nullable(), failed: z.boolean() });

export const timelineFilter = z.strictObject({
  text: z.string().max(1000).optional(),
  lane: z.string().optional(),
  kind: rowKind.optional(),
  outcome: rowOutcome.optional(),
});

export const change = z.object({ where: z.string(), before: json.optional(), after: json.optional() });

export const inspection = z.object({
  row: timelineRow,
  event: storyEvent,
  settlement: storyEvent.nullable(),
  /** The last event before the next row: looking back there shows what this one led to. */
  until: seq,
  /** Large values were cut to a preview; `story.events` has them whole. */
  abridged: z.boolean(),
  /** What differs from the previous intent to the same name; null for the first. */
  changes: z.array(change).nullable(),
  /** If it was edited at a breakpoint: the `released` event, whose intent was delivered, and what the edit changed. */
  edit: z.object({ event: storyEvent, changes: z.array(change) }).optional(),
  /** The entities that its parameters or its write refer to, as they were then. Large data is cut to a preview. */
  entities: z.array(entity),
  /** The intent or tap that the event is, or that led to it. */
  delivery: z.object({ seq, lane: z.string(), debuggable: z.boolean() }).nullable(),
});

export const forecast = z.object({
  outcome: outcome.nullable(),
  url: z.string().nullable(),
  path: instancePath,
  /** The module that now runs at that path, if any. */
  current: z.string().nullable(),
  error: failure.nullable(),
  resolution: resolution.nullable(),
  /** Why launching the module is expected to fail, or null. */
  cannotRun: z.string().nullable(),
  runner: runner.nullable(),
  /** It would wait at a breakpoint. */
  held: z.boolean(),
  /** An agent would get it, as an ask. `path` is then the agent's, whatever the name. */
  ask: z.boolean().optional(),
});

export const logLine = z.object({
  id: z.int(),
  time: z.number(),
  lane: z.string(),
  stream: z.enum(['stdout', 'stderr', 'host']),
  text: z.string(),
});

/** How many of a lane's lines were past the limit, and so not kept. */
export const droppedLines = z.object({ lane: z.string(), lines: z.int() });

/** Something that the host has to tell the user. After an `error`, it cannot work as it should. */
export const notice = z.object({
  id: z.int(),
  time: z.number(),
  severity: z.enum(['warning', 'error']),
  message: z.string(),
});

export type Notice = z.infer<typeof notice>;
export type Life = z.infer<typeof life>;
export type InstanceDescription = z.infer<typeof instance>;
export type StorySummary = z.infer<typeof storySummary>;
export type TextDifference = z.infer<typeof textDifference>;
export type StoryFailure = z.infer<typeof storyFailure>;
export type StoryDescription = z.infer<typeof storyDescription>;
export type TimelineRow = z.infer<typeof timelineRow>;
export type Span = z.infer<typeof span>;
export type TimelineFilter = z.infer<typeof timelineFilter>;
export type Change = z.infer<typeof change>;
export type Inspection = z.infer<typeof inspection>;
export type Forecast = z.infer<typeof forecast>;
export type LogLine = z.infer<typeof logLine>;

/** Work that keeps a story from settling. `reason` follows the instance's name, as in "is starting". */
export const activity = z.object({ lane: z.string(), reason: z.string() });
export type Activity = z.infer<typeof activity>;
