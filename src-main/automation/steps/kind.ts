// What every kind of step must say of itself, and what it is given to work with.
import type { StoryEvent } from '../../protocol/schemas/events.js';
import type { Mismatch } from '../../protocol/schemas/scenarios.js';
import type { Json } from '../../protocol/values.js';
import type { Step, Verb } from '../../scenario-format/definition.js';
import type { Answer } from '../answers.js';
import type { TextPattern } from '../match.js';
import type { Naming } from '../name-control.js';
import type { Observer } from '../observer.js';

/** The verbs that do something to a story. */
export type ActionVerb = Exclude<Verb, 'check' | 'include'>;
export type Given<Key extends ActionVerb> = NonNullable<Step[Key]>;

/** Patterns to find a step's instance, its control and what holds that, in the place of names that have a wildcard. */
export interface Finders {
  lane?: TextPattern;
  label?: TextPattern;
  within?: (TextPattern | undefined)[];
}

export interface StepContext {
  observer: Observer;
  /** The instance that the step names, which is there by now. Empty if it names none. */
  lane: string;
  finders: Finders;
  /** Takes the variables that the step makes. */
  saved: Map<string, Json>;
}

/** A step that is ready to be carried out, or what it is still waiting for. `act` resolves to a handler's answer, if one answers. */
export type Prepared = { act: () => Promise<Answer | null> } | { missing: Mismatch };

/** What the recorder knows as it comes to an event. Its texts are ready to be written in a scenario. */
export interface RecordingContext {
  /** The event's instance. */
  lane: string;
  /** A person caused the event, and not a module. */
  byConsole: boolean;
  /** The host has closed, and no instance has been started since. */
  isClosed: boolean;
  /** How to find the control that was tapped or typed into. */
  nameControl: (event: Extract<StoryEvent, { kind: 'tap' }>) => Naming;
  /** A replay will draw the pages, so gestures are steps. */
  drawsPages: boolean;
  /** Whether nothing else in the view has to be told from a gesture's page: no other page, and no control of that name. */
  isClearWithoutPage: (gesture: Extract<StoryEvent, { kind: 'gesture' }>) => boolean;
  /** A variable for an entity. A step that creates the entity is recorded if need be. */
  variableFor: (reference: string) => string;
  /** A link that holds an entity. */
  holderOf: (reference: string) => { of: string; name: string; own?: boolean } | undefined;
}

/** A method of the Playwright handle for the instance that the step names, or else of the story's. */
export interface FixtureCall {
  method: string;
  values?: unknown[];
  /** They are left out if none is given. */
  options?: object;
}

export interface KindOfStep<Key extends ActionVerb> {
  /** `subject` is the instance that it acts on. */
  title: (given: Given<Key>, subject: string) => string;
  /** Its instance must be running, and not only exist. */
  needsRunning: boolean;
  /** It is called again and again while something is missing, and must change nothing until `act`. */
  prepare: (given: Given<Key>, context: StepContext) => Prepared | Promise<Prepared>;
  /** The step that would cause an event, if a person caused it in this way. */
  record: (event: StoryEvent, context: RecordingContext) => Given<Key> | undefined;
  /** For a recording that is copied as a test. */
  toCall: (given: Given<Key>, wait: boolean | undefined) => FixtureCall;
}
