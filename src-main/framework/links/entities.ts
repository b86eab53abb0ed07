import { toList } from '../../common/collections.js';
import { referenceOf } from '../../common/entity-references.js';
import { sameJson } from '../../common/json/same-json.js';
import { quote } from '../../common/text/words.js';
import type { TypeMismatch } from '../../protocol/schemas/intent.js';
import type { Json } from '../../protocol/values.js';
import { laneOf } from '../paths.js';
import { entityMismatch } from '../resolving/type-checks.js';
import { errorFor, refusalOf } from '../running/mismatches.js';
import { repeatedEntity, skipsEntityWrite } from '../running/repeated-calls.js';
import type { Story } from '../running/story.js';
import type { Writer } from './links.js';

/** Throws if the data breaks a schema. If the settings make that a warning, returns the mismatch instead. */
function requireFit(
  story: Story,
  types: string[],
  data: Json,
  { from, cause }: Writer,
): TypeMismatch | undefined {
  const mismatch = entityMismatch(story.index.schemas, types, data);
  const error = refusalOf(mismatch, story.context.workspace);
  if (!error) return mismatch;
  story.log.append({ kind: 'entity-refused', from, types, error, mismatch, refused: data, cause });
  throw errorFor(error, mismatch);
}

/** Returns the entity's reference. It is valid in another story only once an agent has handed it over. */
export function createEntity(
  story: Story,
  type: string | string[],
  data: Json,
  { from, cause }: Writer,
): string {
  const types = toList(type);
  const mismatch = requireFit(story, types, data, { from, cause });
  const earlier = repeatedEntity(story, types, data, { from, cause });
  if (earlier !== undefined) return earlier;
  const reference = referenceOf(story.log.journal.id, story.log.state.creators.size + 1);
  story.log.append({ kind: 'entity', from, reference, types, data, mismatch, cause });
  return reference;
}

export function editEntity(story: Story, reference: string, data: Json, { from, cause }: Writer): void {
  const { types, data: before } = story.now.entity(reference);
  const creator = story.log.state.creators.get(reference)?.lane;
  if (from.length > 0 && creator !== laneOf(from)) {
    const by = creator ? quote(creator) : 'outside this story';
    const message = `Only its creator may write an entity, and ${reference} comes from ${by}.`;
    const error = { status: 'UNAUTHORIZED', message } as const;
    story.log.append({ kind: 'entity-refused', from, types, error, refused: data, cause });
    throw errorFor(error, undefined);
  }
  if (sameJson(before, data) || skipsEntityWrite(story, reference, { from, cause })) return;
  const mismatch = requireFit(story, types, data, { from, cause });
  story.log.append({ kind: 'entity', from, reference, types, data, edited: true, mismatch, cause });
}
