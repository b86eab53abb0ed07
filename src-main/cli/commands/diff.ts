import { statSync } from 'node:fs';
import type { Command } from 'commander';
import { describeIgnored } from '../../common/text/ignored-values.js';
import { plural } from '../../common/text/words.js';
import { MAX_TRACE_BYTES } from '../../common/trace-limit.js';
import { runJob } from '../../host/jobs/run-job.js';
import { COMPARE_LESS } from '../../host/timeline/comparisons.js';
import { limitExceeded, messageOf } from '../../protocol/errors.js';
import { eventsAfter } from '../../protocol/event-paging.js';
import type { StoryDifference } from '../../protocol/schemas/comparison.js';
import type { StoryEvent } from '../../protocol/schemas/events.js';
import { TraceReader } from '../../trace/trace-reader.js';
import { reasonOf } from '../../workspace/fs/paths.js';
import { EXIT, paint, plain, print, printJson, UsageError } from '../output/terminal.js';
import { connectToHost } from '../support/find-host.js';
import { workspaceCommand, type CommonOptions } from '../support/options.js';
import { readTraceFile } from '../support/trace-file.js';

const MOST_PRINTED = 20;
const MOST_EXAMPLES = 5;
/** In characters of JSON. */
const PAGE_LENGTH = 256 * 1024;

interface DiffOptions extends CommonOptions {
  ignore?: string[];
}

function isFile(path: string): boolean {
  try {
    return !statSync(path).isDirectory();
  } catch {
    return false;
  }
}

/** Gathers events into JSON lists, of which only one is held at a time. */
async function* inPages(events: Iterable<StoryEvent> | AsyncIterable<StoryEvent>): AsyncGenerator<string> {
  let page: string[] = [];
  let total = 0;
  let sent = 0;
  for await (const event of events) {
    const json = JSON.stringify(event);
    page.push(json);
    total += json.length;
    if (total > MAX_TRACE_BYTES)
      throw limitExceeded(`It has more than 256 MiB of events, which is the limit. ${COMPARE_LESS}`);
    if (total - sent < PAGE_LENGTH) continue;
    yield `[${page.join()}]`;
    page = [];
    sent = total;
  }
  yield `[${page.join()}]`;
}

function* eventsInFile(file: string): Generator<StoryEvent> {
  for (const record of new TraceReader().read(readTraceFile(file), false))
    if (record && 'event' in record) yield record.event;
}

async function* eventsOfStory(story: string, options: DiffOptions): AsyncGenerator<StoryEvent> {
  const client = await connectToHost(options);
  try {
    yield* eventsAfter(client.call, story, 0);
  } finally {
    await client.close();
  }
}

async function* load(name: string, options: DiffOptions): AsyncGenerator<string> {
  const isTrace = isFile(name) || /\.jsonl$/i.test(name);
  try {
    yield* inPages(isTrace ? eventsInFile(name) : eventsOfStory(name, options));
  } catch (error) {
    throw new UsageError(
      isTrace
        ? `${name}: ${reasonOf(error)}`
        : `${name} is no trace file, so it is taken for a story. ${messageOf(error)}`,
    );
  }
}

function printDifferences(first: StoryDifference, later: StoryDifference[]): void {
  print(`${paint('bold', 'The first difference')}\n  ${paint('red', first.message)}`);
  if (later.length > 0)
    print(`\n${paint('bold', `${plural(later.length, 'later difference')}, which may follow from it`)}`);
  for (const { message } of later.slice(0, MOST_PRINTED)) print(`  ${plain(message)}`);
  if (later.length > MOST_PRINTED)
    print(paint('dim', `  … and ${later.length - MOST_PRINTED} more. --json has them all.`));
}

function printAgreement(a: string, b: string, generated: [string, string][]): void {
  print(`${plain(a)} and ${plain(b)} agree.`);
  if (generated.length > 0)
    print(paint('dim', `${plural(generated.length, 'pair')} of ids differed and seemed generated, such as:`));
  for (const [before, after] of generated.slice(0, MOST_EXAMPLES))
    print(paint('dim', `  ${before} and ${after}`));
}

async function diff(a: string, b: string, options: DiffOptions): Promise<void> {
  const { differences, generated, ignored } = await runJob({
    name: 'differences',
    input: { names: [a, b], ignoredKeys: options.ignore },
    stories: [load(a, options), load(b, options)],
    remedy: COMPARE_LESS,
    keepsAlive: true,
  }).catch((error: unknown) => {
    // Every failure exits with 2, because exit code 1 means that the two runs differ.
    throw new UsageError(messageOf(error));
  });
  if (differences.length > 0) process.exitCode = EXIT.failure;
  if (options.json) return printJson({ differences, ignored });
  const [first, ...later] = differences;
  if (first) printDifferences(first, later);
  else printAgreement(a, b, generated);
  const summary = describeIgnored(ignored);
  if (summary) print(paint('dim', `${first ? '\n' : ''}${summary}`));
}

export function addDiffCommand(program: Command): void {
  workspaceCommand(
    program,
    'diff',
    'Compare two runs, ignoring pids, times and generated ids. It exits 1 if they differ.',
  )
    .argument('<a>', 'a trace file, or a story of the running host')
    .argument('<b>', 'the run to compare it with')
    .option(
      '--ignore <key>',
      'a key whose values may differ, such as a measured duration; repeatable',
      (key: string, keys: string[] = []) => [...keys, key],
    )
    .action(diff);
}
