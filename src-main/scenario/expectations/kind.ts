// What every kind of expectation must say of itself, and what it is given to work with.
import type { Answer } from '../../automation/answers.js';
import type { Mark, Observer } from '../../automation/observer.js';
import type { ViewLine } from '../../automation/same-content.js';
import type { ShownView } from '../../automation/view-lines.js';
import type { Path } from '../../diagnostics/source.js';
import type { StoryEvent } from '../../protocol/schemas/events.js';
import type { MarkedLine, StepReport } from '../../protocol/schemas/scenarios.js';
import type { InstanceDescription } from '../../protocol/schemas/stories.js';
import type { Json, LinkContent } from '../../protocol/values.js';
import type { Expectation, ExpectationKey } from '../../scenario-format/definition.js';
import type { Variables } from '../../scenario-format/wildcards.js';
import type { Revising } from './revising/revise-text.js';

export interface Subject {
  lane: string;
  since: Mark;
  /** The step's own answer; without it, that of the latest intent to the lane is meant. */
  answer?: Answer;
  /** A handler answers the step, so no other intent's result can stand in for its own. */
  answered?: boolean;
  /** The step does not wait for its handler, so a view counts even if another has replaced it since. */
  fleeting?: boolean;
}

/** What an expectation is checked against. */
export interface Situation extends Omit<Subject, 'answer' | 'answered'> {
  observer: Observer;
  /** The lane's own, since the action began. */
  events: StoryEvent[];
  instance: InstanceDescription | undefined;
  answer: Answer;
}

export interface Reading {
  what: string;
  wanted: unknown;
  actual: unknown;
  /** Where the two differ; undefined if they do not. */
  difference: string | undefined;
  reason?: string;
  lines?: MarkedLine[];
  /** The opposite is not shown either: the answer is still `awaited`, or what was asked about is `unreadable`. */
  doubt?: 'awaited' | 'unreadable';
}

export interface Observation extends Reading {
  /** Which of several it is about, such as a link's name or a text's position. */
  part?: string | number;
  /** The event that made it as it is, if one has since the action began. */
  at: number | undefined;
}

/** Something wrong with the story as a whole, in a sentence of its own. */
export interface StoryProblem {
  message: string;
  seq: number;
}

export interface ReadScope {
  variables: Variables;
  /** Takes what the wildcards save, as they match. */
  saved: Map<string, Json>;
}

/** An expectation in words, as in "answers 3". */
export interface Phrase {
  /** What to remove from the expectation to be rid of it. */
  keys: Path[];
  words: string;
  lines?: StepReport['claims'][number]['lines'];
  /** It does not begin with the instance's name. */
  isAboutStory?: boolean;
  /** It comes after the others. Edits name a phrase by its position, and stored results have this order. */
  isLast?: boolean;
}

export interface ReviseContext {
  /** The `part` of the observation that did not hold. */
  part: string;
  actual: Json | undefined;
  /** The instance's view. */
  lines: ViewLine[];
  /** Is told of a line that has other words now. */
  renamed: (before: ViewLine, after: ViewLine) => void;
  revising: Revising;
}

/** What happened to one instance in one step of a recording. */
export interface RecordedLane {
  lane: string;
  events: StoryEvent[];
  /** The step's own delivery, or else the latest intent. */
  sent: StoryEvent | undefined;
  /** How that was answered. */
  answer: Answer;
  /** The step itself sent it. */
  isSentByStep: boolean;
  /** When a person last used its page, that page had nothing left to do. */
  wasPageAtRest: boolean;
  /** Nothing is left of it to expect, but that. */
  isRemoved: boolean;
  /** What it shows when the step is over, if the step concerned it. */
  view: ShownView | undefined;
  /** A link's or parameter's value, or the data of the entity that it holds. */
  valueOf: (content: LinkContent) => Json | undefined;
  /** Undefined for a module that the workspace does not have, and that a scenario therefore cannot name. */
  nameOf: (url: string) => string | undefined;
}

/** A Playwright matcher's name, and its arguments. */
export type MatcherCall = [name: string, ...given: unknown[]];

export type Written<Key extends ExpectationKey> = Exclude<Expectation[Key], undefined>;

type Observed = (Observation | StoryProblem)[];

/** `Expected` is what is expected once variables are put in. A test may have a RegExp or a matcher there. */
export interface KindOfExpectation<Key extends ExpectationKey, Expected> {
  /** Puts in the variables, and turns wildcards into matchers. */
  read: (written: Written<Key>, scope: ReadScope) => Expected;
  /** Reads what the story has now, beside what is expected. It is called again and again, and must change nothing. */
  observe: (expected: Expected, situation: Situation) => Observed | Promise<Observed>;
  /** `isDenied` says that it stands under `not`. */
  describe: (written: Written<Key>, isDenied: boolean, whole: Expectation) => Phrase[];
  /**
   * For Accept and `test --update`: the keys to change so that it expects what came. Null for a rule that someone
   * set, which is never accepted.
   */
  revise: ((written: Written<Key>, context: ReviseContext) => Expectation) | null;
  /** Null if a recording never has it. */
  record: ((lane: RecordedLane) => Expectation[Key]) | null;
  /** For a recording that is copied as a test. */
  toMatchers: ((written: Written<Key>, whole: Expectation) => MatcherCall[]) | null;
}
