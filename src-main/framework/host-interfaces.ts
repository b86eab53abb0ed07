// What the framework needs from outside. It imports no runtime of its own.
import type { Failure } from '../protocol/errors.js';
import type { Limits } from '../protocol/limits.js';
import type { Runner } from '../protocol/schemas/debugging.js';
import type { StoryEvent } from '../protocol/schemas/events.js';
import type { Module } from '../protocol/schemas/modules.js';
import type { Thrown } from '../protocol/schemas/thrown.js';
import type { InstancePath, Json } from '../protocol/values.js';
import type { ModuleIndex } from './resolving/module-index.js';
import type { ResolverSettings } from './resolving/resolver.js';

export interface Clock {
  /** Milliseconds since 1970. */
  now(): number;
}

/** The workspace as it is now. Both may change between any two calls. */
export interface WorkspaceView {
  readonly index: ModuleIndex;
  readonly settings: ResolverSettings & { limits: Limits };
}

/** A connected module. */
export interface Channel {
  /** What the module opted into at `hello`. */
  readonly features: ReadonlySet<string>;
  request(method: string, params: object): Promise<Json>;
  notify(method: string, params: object): void;
  /** Hears when the module stops answering pings, and when it starts again. Returns the remover. */
  onResponsiveness(listener: (responsive: boolean) => void): () => void;
}

export interface Placement {
  story: string;
  path: InstancePath;
  url: string;
  /** The event that began this life; it tells one process at a path from the next. */
  life: number;
  runner?: Runner;
}

export interface Ending {
  /** It ended by its own choice, without error. */
  clean: boolean;
  /** What its unanswered senders are told. */
  failure: Failure;
  /** Of the error that it died of, if it printed one. */
  stack?: string;
}

/** None of these is called before `launch` returns. `ended` is called once, and last. */
export interface RunObserver {
  started(details: { pid?: number; inspector?: string }): void;
  connected(channel: Channel): void;
  ended(ending: Ending): void;
}

export interface Run {
  /** Asks the module to end, then makes it. */
  stop(): void;
  /** Ends it at once, as a crash would. */
  crash(): void;
}

export interface Launcher {
  /** What has to be waited for before `launch`, if anything. `gone` settles when that life is over. */
  prepare(placement: Placement, gone: Promise<void>): Promise<unknown> | undefined;
  launch(placement: Placement, observer: RunObserver): Run;
  /** What would answer for this module if it were launched now; undefined for a plain process. */
  runnerFor(story: string, url: string): Runner | undefined;
  /** Why launching this module is expected to fail, or null. */
  obstacle(story: string, url: string): string | null;
  /** Takes apart the stack of a process that began at the time `launched`. */
  readThrown(stack: string, launched: number): Thrown;
}

/** How a link event's value came from that of the event `base`, by a write at its pointer. A journal may store just this. */
export interface LinkPatch {
  base: number;
  /** Undefined for an erasure. */
  value?: Json;
  /** Of the whole value, as JSON. */
  length: number;
}

/** One story's events, in storage. */
export interface Journal {
  /** No other story of the workspace has had this number. */
  readonly id: number;
  /** Set for a story that was opened from a trace: the modules as they were where it ran. */
  readonly trace: Module[] | undefined;
  /** `row` is the event's place on the timeline, if it has one. */
  append(event: StoryEvent, row: number | null, patch?: LinkPatch): void;
  /** It may be shared with other readers, so it must not be changed. */
  event(seq: number): StoryEvent | undefined;
  /** Cheap whatever the event's size, since large payloads are cut to previews. */
  brief(seq: number): StoryEvent | undefined;
  /** The latest snapshot at or before `seq`, and the events from there to `seq`, possibly abridged. */
  replay(seq: number, version: number): { snapshot: string | undefined; events: Iterable<StoryEvent> };
  saveSnapshot(seq: number, version: number, snapshot: string): void;
  delete(): void;
}

export interface Journals {
  existing(): Map<string, Journal>;
  create(story: string, trace?: Module[]): Journal;
}
