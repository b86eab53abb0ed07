// Lists the real names, for an error about a name that does not exist.
import type { Observer } from '../automation/observer.js';
import { quote } from '../common/text/words.js';

const MOST_LISTED = 30;

function listed(heading: string, items: string[], none: string): string {
  if (items.length === 0) return none;
  const more = items.length > MOST_LISTED ? [`and ${items.length - MOST_LISTED} more`] : [];
  return [heading, ...items.slice(0, MOST_LISTED), ...more].join('\n  ');
}

/** The story's instances if `lane` is not among them, or the host's stories if the story is not. Else undefined. */
export async function realPaths({ call, story }: Observer, lane: string): Promise<string | undefined> {
  const ids = (await call('story.list', {})).stories.map(({ id }) => id);
  if (!ids.includes(story)) return listed('The stories are:', ids.map(quote), 'There is no story yet.');
  const { instances } = await call('story.get', { story });
  if (instances.some((instance) => instance.lane === lane)) return undefined;
  return listed(
    `The instances of ${quote(story)} are:`,
    instances.map((one) => `${one.lane} (${one.moduleName}, ${one.removed ? 'removed' : one.state})`),
    `The story ${quote(story)} has no instance yet.`,
  );
}
