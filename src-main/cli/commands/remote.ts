// Commands that act on a running host.
import type { Command } from 'commander';
import { formatBytes, plural } from '../../common/text/words.js';
import { paint, plain, print, printJson, UsageError } from '../output/terminal.js';
import { withClient } from '../support/find-host.js';
import { workspaceCommand, type CommonOptions } from '../support/options.js';
import { add } from './add.js';

const STORY_COMMANDS = [
  ['stop', 'Stopped', "Stop a story's modules."],
  ['resume', 'Resumed', "Relaunch a story's modules, each with its latest intent."],
] as const;

export function addRemoteCommands(program: Command): void {
  workspaceCommand(program, 'add', 'Add a module to a story on the running host, and print its result.')
    .argument('<story>', 'the story; it is created on first use')
    .argument('<name>', 'the instance name; a running one is reused')
    .requiredOption('-i, --intent <json>', 'the intent, or - to read it from standard input')
    .option('--as <path>', 'send as this instance, such as list/directions')
    .option(
      '--surface <json>',
      'its surface relation: {arrangement, dependency, emphasis}; - reads the next line of input',
    )
    .action(add);

  workspaceCommand(program, 'stories', 'List the stories on the running host, with their instances.').action(
    (options: CommonOptions) =>
      withClient(options, async ({ call }) => {
        const { stories: summaries } = await call('story.list', { sizes: true });
        const stories = await Promise.all(
          summaries.map(async ({ id, bytes = 0 }) => ({
            ...(await call('story.get', { story: id })),
            bytes,
          })),
        );
        if (options.json) return printJson({ stories });
        if (stories.length === 0) print('No stories yet. "storyscope add" starts one.');
        for (const { id, state, events, bytes, instances } of stories) {
          print(`${paint('bold', id)}  ${state}, ${plural(events, 'event')}, ${formatBytes(bytes)}`);
          for (const instance of instances.filter(({ removed }) => !removed)) {
            const pid = instance.state === 'running' && instance.pid !== null ? `, pid ${instance.pid}` : '';
            const words = instance.stateAtExport ? `was ${instance.stateAtExport}` : instance.state + pid;
            print(`  ${plain(instance.lane)}  ${plain(instance.moduleName)}  ${paint('dim', words)}`);
          }
        }
      }),
  );

  for (const [verb, done, description] of STORY_COMMANDS) {
    workspaceCommand(program, verb, description)
      .argument('<story>')
      .action((story: string, options: CommonOptions) =>
        withClient(options, async ({ call }) => {
          await call(`story.${verb}`, { story });
          if (options.json) printJson({ status: 'OK' });
          else print(`${done} ${plain(story)}.`);
        }),
      );
  }

  workspaceCommand(
    program,
    'delete',
    'Delete a story, with its timeline and logs, and give their space back.',
  )
    .argument('[story]')
    .option('--stopped', 'delete every story that is stopped, except opened traces')
    .action((story: string | undefined, options: CommonOptions & { stopped?: boolean }) => {
      if ((story === undefined) !== (options.stopped === true))
        throw new UsageError('Name a story, or give --stopped.');
      return withClient(options, async ({ call }) => {
        const { stories } = await call('story.list', {});
        const stopped = stories.filter(({ state, readOnly }) => state === 'stopped' && !readOnly);
        const deleted = story === undefined ? stopped.map(({ id }) => id) : [story];
        for (const id of deleted) await call('story.delete', { story: id });
        if (options.json) printJson({ status: 'OK', ...(options.stopped && { deleted }) });
        else print(deleted.map((id) => `Deleted ${plain(id)}.`).join('\n') || 'No story is stopped.');
      });
    });
}
