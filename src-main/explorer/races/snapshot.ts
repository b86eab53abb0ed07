import type { Observer } from '../../automation/observer.js';
import { pagesOf, viewLines, type ViewLine } from '../../automation/view-lines.js';
import type { Json } from '../../protocol/values.js';

/** Where a value is, in the words of an expectation. */
export type ValueAddress = [lane: string, key: 'links' | 'ownLinks' | 'pages', name: string];

/** What an instance has to show for itself: its view, its links, and those that it shares with its children. */
export interface Snapshot {
  lines: ViewLine[];
  /** By `Place`, as JSON. An empty link has null. */
  values: Map<string, Json>;
}

export async function snapshotOf(observer: Observer, subject: string): Promise<Snapshot> {
  const { call, story } = observer;
  const view = await observer.view(subject);
  const values = new Map(
    pagesOf(view).map(({ id, data = null }) => [JSON.stringify([subject, 'pages', id]), data]),
  );
  for (const { lane, path, name, own, direction } of (await call('story.links', { story })).links)
    if (lane === subject || (path.length === 2 && !own && direction !== 'output'))
      values.set(
        JSON.stringify([lane, own ? 'ownLinks' : 'links', name]),
        await observer.link(lane, name, own).catch(() => null),
      );
  return { lines: viewLines(view), values };
}
