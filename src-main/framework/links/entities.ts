import { toList } from '../../common/collections.js';
import { sameJson } from '../../common/same-json.js';
import type { Json } from '../../protocol/values.js';
import type { Story } from '../running/story.js';
import type { Writer } from './links.js';

/** Returns the reference. It holds the story's own number, so it means nothing in any other. */
export function createEntity(
  story: Story,
  type: string | string[],
  data: Json,
  { from, cause }: Writer,
): string {
  const reference = `entity:${story.log.journal.id}.${story.log.state.entities.size + 1}`;
  story.log.append({ kind: 'entity', from, reference, types: toList(type), data, cause });
  return reference;
}

export function editEntity(story: Story, reference: string, data: Json): void {
  const { types, data: before } = story.now.entity(reference);
  if (!sameJson(before, data))
    story.log.append({ kind: 'entity', from: [], reference, types, data, edited: true });
}
