import { readFileSync } from 'node:fs';
import { Worker } from 'node:worker_threads';
import { installation } from '../../installation/installation.js';
import { codeOf, failureOf, limitExceeded, StoryscopeError } from '../../protocol/errors.js';
import {
  JobStories,
  type EventPage,
  type JobAnswer,
  type JobInput,
  type JobMessage,
  type JobName,
  type JobResult,
} from './jobs.js';

/** With no more characters of JSON than this, a job takes less time than starting a thread does. */
const SMALL_JOB_LENGTH = 128 * 1024;
const THREAD_MEMORY_MIB = 1536;

export interface Job<Name extends JobName> {
  name: Name;
  input: JobInput<Name>;
  /** Each story, as JSON lists of its events. */
  stories: AsyncIterable<string>[];
  /** What to do if the stories need too much memory. */
  remedy: string;
  /** By default a job does not keep the process alive, so that a host can close during one. */
  keepsAlive?: boolean;
  memoryMib?: number;
}

/** One thread runs at a time, so its limit is the limit of them all. */
let latestThread: Promise<unknown> = Promise.resolve();

async function* pagesOf(stories: AsyncIterable<string>[]): AsyncGenerator<EventPage> {
  for (const [story, pages] of stories.entries()) for await (const json of pages) yield { story, json };
}

async function runInThread<Name extends JobName>(
  { name, input, remedy, keepsAlive, memoryMib = THREAD_MEMORY_MIB }: Job<Name>,
  first: EventPage[],
  rest: AsyncIterable<EventPage>,
): Promise<JobResult<Name>> {
  // A thread cannot load a file from a packaged app's archive, so it is given the text.
  const thread = new Worker(readFileSync(installation.jobThread, 'utf8'), {
    eval: true,
    execArgv: [],
    resourceLimits: { maxOldGenerationSizeMb: memoryMib },
  });
  const answered = new Promise<JobAnswer>((resolve) => {
    thread.on('message', resolve).on('error', (error) => {
      const tooLarge = limitExceeded(
        `This needs more than ${memoryMib.toLocaleString('en-US')} MiB of memory. ${remedy}`,
      );
      resolve({ failure: failureOf(codeOf(error) === 'ERR_WORKER_OUT_OF_MEMORY' ? tooLarge : error) });
    });
  });
  if (!keepsAlive) thread.unref();
  const send = (message: JobMessage): void => thread.postMessage(message);
  try {
    first.forEach(send);
    for await (const page of rest) send(page);
    send({ name, input });
    const answer = await answered;
    if ('failure' in answer) throw new StoryscopeError(answer.failure.status, answer.failure.message);
    return answer.result as JobResult<Name>;
  } finally {
    void thread.terminate();
  }
}

/** Runs a small job at once, and any other in a thread with limited memory, so that the host keeps answering. */
export async function runJob<Name extends JobName>(job: Job<Name>): Promise<JobResult<Name>> {
  const pages = pagesOf(job.stories);
  const first: EventPage[] = [];
  for (let length = 0; length <= SMALL_JOB_LENGTH;) {
    const next = await pages.next();
    if (next.done) {
      const stories = new JobStories();
      for (const page of first) stories.add(page);
      return stories.run(job.name, job.input);
    }
    first.push(next.value);
    length += next.value.json.length;
  }
  const result = latestThread.then(() => runInThread(job, first, pages));
  latestThread = result.then(
    () => undefined,
    () => undefined,
  );
  return result;
}
