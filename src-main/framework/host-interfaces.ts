// What the host gives to the framework, which itself imports nothing of Node.
import type { Failure } from '../protocol/errors.js';
import type { Limits } from '../protocol/limits.js';
import type { Runner } from '../protocol/schemas/debugging.js';
import type { NodeProgram, StoryEvent } from '../protocol/schemas/events.js';
import type { Module } from '../protocol/schemas/modules.js';
import type { Thrown } from '../protocol/schemas/thrown.js';
import type { InstancePath, Json } from '../protocol/values.js';
import type { ModuleIndex } from './resolving/module-index.js';
import type { ResolverSettings } from './resolving/resolver.js';

export interface Clock {
  /** Milliseconds since 1970. */
  now(): number;
}

/** The workspace as it is now. Do not cache its members: a saved file replaces them. */
export interface WorkspaceView {
  readonly index: ModuleIndex;
  readonly settings: ResolverSettings & { limits: Limits };
}

/** A connected module. */
export interface Channel {
  /** The features that the module listed in its `hello`. */
  readonly features: ReadonlySet<string>;
  request(method: string, params: object): Promise<Json>;
  notify(method: string, params: object): void;
  /** Reports when the module stops or resumes answering pings. Returns a function that unsubscribes. */
  onResponsiveness(listener: (responsive: boolean) => void): () => void;
}

export interface ProfileKey {
  /** The console's is 0. Another's is that of its first story's journal, so it is never reused. */
  readonly id: number;
  /** A scratch profile is for a trial: nobody sees it, so it is never debugged, reloaded or attached to. */
  readonly kind: 'console' | 'fresh' | 'scratch';
}

export const CONSOLE_PROFILE: ProfileKey = { id: 0, kind: 'console' };

/** A story, with its profile. */
export interface Place {
  story: string;
  profile: ProfileKey;
}

export interface Placement extends Place {
  path: InstancePath;
  url: string;
  /** The number of the event that began this life. A relaunch at the same path has another number. */
  life: number;
  runner?: Runner;
}

export interface Ending {
  /** The module exited by itself, with no error. */
  clean: boolean;
  /** The error for each delivery that the module had not answered. */
  failure: Failure;
  /** The stack of the error that ended the process, if the process printed one. */
  stack?: string;
}

/** None of these is called before `launch` returns. `ended` is called once, and last. */
export interface RunObserver {
  started(details: { pid?: number; inspector?: string; node?: NodeProgram }): void;
  connected(channel: Channel): void;
  ended(ending: Ending): void;
}

export interface Run {
  /** Asks the module to end, and kills it if it does not. */
  stop(): void;
  /** Kills the module at once, to simulate a crash. */
  crash(): void;
}

export interface Launcher {
  /** A promise to await before `launch`, if there is work to do first. `gone` resolves when the life has ended. */
  prepare(placement: Placement, gone: Promise<void>): Promise<unknown> | undefined;
  launch(placement: Placement, observer: RunObserver): Run;
  /** What would answer for this module if it were launched now; undefined for a plain process. */
  runnerFor(place: Place, url: string): Runner | undefined;
  /** Why launching this module is expected to fail, or null. */
  obstacle(place: Place, url: string): string | null;
  /** Whether the profile's data folder has any file. */
  hasData(profile: ProfileKey): boolean;
  /** Parses the stack of a process. `launched` is the time when the process started. */
  readThrown(stack: string, launched: number): Thrown;
}

/** A write at a link event's pointer, to the value of the event `base`. It may be stored in place of the value. */
export interface LinkPatch {
  base: number;
  /** Undefined for an erasure. */
  value?: Json;
  /** The length of the link's whole value, as JSON. */
  length: number;
}

export interface JournalFacts {
  /** Set for a story that was opened from a trace: the modules as they were where it ran. */
  trace?: Module[];
  /** The id of its profile. */
  profile: number;
  /** It is the story in which the profile's agents run. */
  hostsAgents?: boolean;
}

/** One story's events, in storage. */
export interface Journal extends Readonly<JournalFacts> {
  /** Unique in the workspace, and never reused. */
  readonly id: number;
  /** `row` is the event's place on the timeline, if it has one. */
  append(event: StoryEvent, row: number | null, patch?: LinkPatch): void;
  /** The returned event may be shared with other readers, so do not change it. */
  event(seq: number): StoryEvent | undefined;
  /** The event with large payloads cut to previews, so that it is always cheap to read. */
  brief(seq: number): StoryEvent | undefined;
  /** The latest snapshot at or before `seq`, and the events from there to `seq`, possibly abridged. */
  replay(seq: number, version: number): { snapshot: string | undefined; events: Iterable<StoryEvent> };
  saveSnapshot(seq: number, version: number, snapshot: string): void;
  /** All of the trace is stored. A trace that never gets this far is deleted at the next start. */
  finishTrace(): void;
  delete(): void;
}

export interface Journals {
  existing(): Map<string, Journal>;
  /** With no `profile`, the story is the first of a new one. */
  create(story: string, facts: Partial<JournalFacts>): Journal;
}
