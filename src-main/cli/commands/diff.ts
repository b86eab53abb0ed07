import { readFileSync, statSync } from 'node:fs';
import type { Command } from 'commander';
import { plural } from '../../common/text/words.js';
import { messageOf } from '../../protocol/errors.js';
import { Comparison, type ComparedStory } from '../../trace/compare/comparison.js';
import { readTrace } from '../../trace/trace-format.js';
import { decode } from '../../workspace/fs/encoding.js';
import { reasonOf } from '../../workspace/fs/paths.js';
import { EXIT, paint, plain, print, printJson, UsageError } from '../output/terminal.js';
import { withClient } from '../support/find-host.js';
import { workspaceCommand, type CommonOptions } from '../support/options.js';

const MOST_PRINTED = 20;
const MOST_EXAMPLES = 5;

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

/** Every failure exits with 2, because exit code 1 means that the two runs differ. */
async function load(name: string, options: DiffOptions): Promise<ComparedStory> {
  const story: ComparedStory = { name, events: [] };
  const isTrace = isFile(name) || /\.jsonl$/i.test(name);
  try {
    if (isTrace) story.events = readTrace(decode(readFileSync(name)).text).events;
    else
      await withClient(options, async (client) => {
        story.events = await client.events(name);
      });
  } catch (error) {
    throw new UsageError(
      isTrace
        ? `${name}: ${reasonOf(error)}`
        : `${name} is no trace file, so it is taken for a story. ${messageOf(error)}`,
    );
  }
  return story;
}

async function diff(a: string, b: string, options: DiffOptions): Promise<void> {
  const { differences, generated } = new Comparison(
    await load(a, options),
    await load(b, options),
    options.ignore,
  );
  if (differences.length > 0) process.exitCode = EXIT.failure;
  if (options.json) return printJson({ differences });
  const [first, ...later] = differences;
  if (!first) {
    print(`${plain(a)} and ${plain(b)} agree.`);
    if (generated.length > 0)
      print(
        paint('dim', `${plural(generated.length, 'pair')} of ids differed and seemed generated, such as:`),
      );
    for (const [before, after] of generated.slice(0, MOST_EXAMPLES))
      print(paint('dim', `  ${before} and ${after}`));
    return;
  }
  print(`${paint('bold', 'The first difference')}\n  ${paint('red', first.message)}`);
  if (later.length > 0)
    print(`\n${paint('bold', `${plural(later.length, 'later difference')}, which may follow from it`)}`);
  for (const { message } of later.slice(0, MOST_PRINTED)) print(`  ${plain(message)}`);
  if (later.length > MOST_PRINTED)
    print(paint('dim', `  … and ${later.length - MOST_PRINTED} more. --json has them all.`));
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
