import type { Command } from 'commander';
import { deferred } from '../../common/deferred.js';
import { laneOf } from '../../framework/paths.js';
import { toRow } from '../../framework/queries/timeline-rows.js';
import { isRow } from '../../framework/state/fold.js';
import { isSettlement } from '../../framework/state/launches.js';
import { StoryscopeError } from '../../protocol/errors.js';
import { eventsAfter } from '../../protocol/event-paging.js';
import type { StoryEvent } from '../../protocol/schemas/events.js';
import type { Client } from '../../sdk/client.js';
import { paint, plain, print, printJson } from '../output/terminal.js';
import { withClient } from '../support/find-host.js';
import { wholeNumber, workspaceCommand, type CommonOptions } from '../support/options.js';

interface TimelineOptions extends CommonOptions {
  follow?: boolean;
  after?: number;
}

function printEvent(event: StoryEvent, startedAt: number): void {
  if (!isRow(event) && !isSettlement(event) && !('folded' in event)) return;
  const { title, label, detail, from, lane, error, warning, race, runner } = toRow(event, undefined);
  const route = isSettlement(event)
    ? `${laneOf(event.path)} answered #${event.settles}`
    : `${from === null ? '' : `${from || 'console'} → `}${lane ?? ''}`;
  let words = detail;
  if (error) words = `${error.status}: ${error.message.split('\n')[0]}`;
  else if (warning) words = `warning: ${warning}`;
  else if (race?.kind === 'overwrote') words = `warning: ${race.message}`;
  else if (race) words = `${detail}  (overtook #${race.seq})`;
  const stamp = `${`#${event.seq}`.padStart(5)} ${((event.time - startedAt) / 1000).toFixed(3).padStart(9)}`;
  const what = isSettlement(event) ? '' : `${plain(title)}${runner ? ` [${runner}]` : ''}  `;
  print(
    `${paint('dim', stamp)}  ${paint(error ? 'red' : 'green', label.padEnd(11))} ${what}${plain(route)}  ${paint('dim', words)}`.trimEnd(),
  );
}

async function showTimeline(client: Client, story: string, options: TimelineOptions): Promise<void> {
  let after = options.after ?? 0;
  let startedAt: number | null = null;
  const catchUp = async (): Promise<void> => {
    for await (const event of eventsAfter(client.call, story, after)) {
      startedAt ??= (await client.call('story.get', { story })).startedAt;
      if (options.json) printJson(event);
      else printEvent(event, startedAt ?? event.time);
      after = event.seq;
    }
  };
  if (!options.follow) return catchUp();

  let next = deferred<boolean>();
  await client.onChange(({ stories }) => stories.includes(story) && next.resolve(true));
  void client.closed.then(() => next.resolve(false));
  for (let open = true; open;) {
    next = deferred();
    await catchUp().catch((error: unknown) => {
      // A story that does not exist yet is waited for.
      if (!(error instanceof StoryscopeError && error.status === 'INVALID_STORY_ID' && startedAt === null))
        throw error;
    });
    open = await next.promise;
  }
}

export function addTimelineCommand(program: Command): void {
  workspaceCommand(program, 'timeline', "Print a story's timeline; with --json, one event a line.")
    .argument('<story>')
    .option('-f, --follow', 'go on printing until the host closes')
    .option('--after <seq>', 'start after this event', wholeNumber(0, 2 ** 32))
    .action((story: string, options: TimelineOptions) =>
      withClient(options, (client) => showTimeline(client, story, options)),
    );
}
