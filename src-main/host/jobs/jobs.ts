// Work on whole stories that can take seconds. Each job is a function of plain data, so a thread can run it.
import type { Failure } from '../../protocol/errors.js';
import type { StoryEvent } from '../../protocol/schemas/events.js';
import { toPlaywrightTest } from '../../scenario/codegen/playwright-test.js';
import { recordScenario, recordSteps, type RecordOptions } from '../../scenario/recorder/record.js';
import { Comparison } from '../../trace/compare/comparison.js';

export const LINES_PER_CHUNK = 100;

type Stories = StoryEvent[][];

interface CompareInput {
  names: [string, string];
  ignoredKeys?: string[];
}

function comparisonOf([a = [], b = []]: Stories, { names, ignoredKeys }: CompareInput): Comparison {
  return new Comparison({ name: names[0], events: a }, { name: names[1], events: b }, ignoredKeys);
}

const JOBS = {
  scenario: ([events = []]: Stories, { name, ...options }: RecordOptions & { name: string }) =>
    recordScenario(events, name, options),

  steps: ([events = []]: Stories, options: RecordOptions) => recordSteps(events, options),

  test: (
    [events = []]: Stories,
    { story, named, ...options }: RecordOptions & { story: string; named: string[] },
  ) =>
    toPlaywrightTest(
      story,
      options.workspace,
      recordSteps(events, { ...options, mostSteps: Infinity }),
      named,
    ),

  differences(stories: Stories, input: CompareInput) {
    const { differences, generated, ignored } = comparisonOf(stories, input);
    return { differences, generated, ignored };
  },

  /** The lines are JSON text, in chunks, since the host would take seconds to receive them as objects. */
  comparison(stories: Stories, input: CompareInput & { mostGenerated: number }) {
    const comparison = comparisonOf(stories, input);
    const { total, differing, generated, ignored } = comparison;
    const chunks = Array.from({ length: Math.ceil(total / LINES_PER_CHUNK) }, (_, index) =>
      JSON.stringify(comparison.page(index * LINES_PER_CHUNK, LINES_PER_CHUNK)),
    );
    return { total, differing, generated: generated.slice(0, input.mostGenerated), ignored, chunks };
  },
};

export type JobName = keyof typeof JOBS;
export type JobInput<Name extends JobName> = Parameters<(typeof JOBS)[Name]>[1];
export type JobResult<Name extends JobName> = ReturnType<(typeof JOBS)[Name]>;

/** Some events of one of a job's stories, as a JSON list. */
export interface EventPage {
  story: number;
  json: string;
}

/** A thread gets the pages, and then the job. */
export type JobMessage = EventPage | { name: JobName; input: JobInput<JobName> };
export type JobAnswer = { result: unknown } | { failure: Failure };

const JOBS_BY_NAME: { [Name in JobName]: (stories: Stories, input: JobInput<Name>) => JobResult<Name> } =
  JOBS;

/** Gathers the pages of stories, and then runs a job on them. */
export class JobStories {
  private readonly stories: Stories = [];

  add({ story, json }: EventPage): void {
    this.stories[story] ??= [];
    this.stories[story].push(...(JSON.parse(json) as StoryEvent[]));
  }

  run<Name extends JobName>(name: Name, input: JobInput<Name>): JobResult<Name> {
    return JOBS_BY_NAME[name](this.stories, input);
  }
}
