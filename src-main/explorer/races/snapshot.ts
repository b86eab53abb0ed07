import type { Observer } from '../../automation/observer.js';
import type { ViewLine } from '../../automation/same-content.js';
import { pagesOf, viewLines } from '../../automation/view-lines.js';
import type { Json } from '../../protocol/values.js';

/** Where a value is, with the key that an expectation uses for it. */
export type ValueAddress = [lane: string, key: 'links' | 'ownLinks' | 'pages', name: string];

/** An instance's view, its links, and those that it shares with its children. */
export interface Snapshot {
  lines: ViewLine[];
  /** The keys are a `ValueAddress` as JSON. An empty link has null. */
  values: Record<string, Json>;
}

export async function snapshotOf(observer: Observer, subject: string): Promise<Snapshot> {
  const { call, story } = observer;
  const view = await observer.view(subject);
  const values: Snapshot['values'] = {};
  for (const { id, data = null } of pagesOf(view)) values[JSON.stringify([subject, 'pages', id])] = data;
  for (const { lane, path, name, own, direction } of (await call('story.links', { story })).links) {
    const address = JSON.stringify([lane, own ? 'ownLinks' : 'links', name]);
    if (lane === subject || (path.length === 2 && !own && direction !== 'output'))
      values[address] = await observer.link(lane, name, own).catch(() => null);
  }
  return { lines: viewLines(view), values };
}
