import { append } from '../common/collections.js';
import { isObject, type Json, type JsonObject } from '../protocol/values.js';
import { MAX_SUBSCHEMAS } from './bundle.js';
import { kindOf } from './keywords.js';
import { mentionsTypeKey } from './type-schema.js';

const MOST_EXAMPLES = 2;
const LONGEST_EXAMPLE = 400;
/** An object with more keys than this is treated as a map, whose keys are data. */
const MOST_KEYS = 100;
const DEEPEST = 12;
/** With its indentation, a schema of this many parts still fits in a file that the editor opens. */
const MOST_PARTS = MAX_SUBSCHEMAS / 2;

/** `room.parts` is how many more parts the schema may have. What has no room is left open. */
function shapeOf(values: Json[], depth: number, room: { parts: number }): JsonObject {
  if (values.length === 0 || depth > DEEPEST) return {};
  const inner = (seen: Json[]): JsonObject => shapeOf(seen, depth + 1, room);
  const kinds = [...new Set(values.map(kindOf))];
  const lists = values.filter((value) => Array.isArray(value));
  const objects = values.filter((value): value is JsonObject => isObject(value));
  const shape: JsonObject = { type: kinds.length === 1 ? (kinds[0] ?? null) : kinds };
  if (lists.length > 0 && room.parts-- > 0) shape.items = inner(lists.flat());
  if (objects.length === 0) return shape;

  const members = new Map<string, Json[]>();
  for (const [key, member] of objects.flatMap((object) => Object.entries(object)))
    if (depth > 0 || key !== '@type') append(members, key, member);
  const isMap = members.size > MOST_KEYS;
  const parts = isMap ? 1 : members.size;
  if (parts > room.parts) return shape;
  room.parts -= parts;
  if (isMap) return { ...shape, additionalProperties: inner([...members.values()].flat()) };
  return {
    ...shape,
    properties: Object.fromEntries([...members].map(([key, seen]) => [key, inner(seen)])),
    required: [...members].filter(([, seen]) => seen.length === objects.length).map(([key]) => key),
    // Without this, a misspelt optional key would pass.
    additionalProperties: false,
  };
}

/** A first schema that all of these values fit. A key that each of them has is required. */
export function inferSchema(values: Json[]): JsonObject {
  const examples = values
    .filter((value) => JSON.stringify(value).length <= LONGEST_EXAMPLE)
    .slice(0, MOST_EXAMPLES);
  const shape = shapeOf(values, 0, { parts: MOST_PARTS });
  // Once a schema names `@type` anywhere, the value's own `@type` is checked like any other key.
  if (isObject(shape.properties) && mentionsTypeKey(shape)) shape.properties['@type'] = {};
  return {
    $schema: 'https://json-schema.org/draft/2020-12/schema',
    description: '',
    ...shape,
    ...(examples.length > 0 && { examples }),
  };
}
