import type { JsonObject } from '../protocol/values.js';
import { HOLDS_LIST, HOLDS_NAMED, HOLDS_ONE, RULES, TYPES } from './keywords.js';

const SELF = { $ref: '#' };

function shapeOf(keyword: string): JsonObject {
  if (HOLDS_ONE.includes(keyword)) return { anyOf: [SELF, { type: 'boolean' }] };
  if (HOLDS_LIST.includes(keyword)) return { type: 'array', items: SELF };
  if (HOLDS_NAMED.includes(keyword)) return { type: 'object', additionalProperties: SELF };
  if (keyword === 'type') return { anyOf: [{ enum: TYPES }, { type: 'array', items: { enum: TYPES } }] };
  return ['required', 'enum', 'examples'].includes(keyword) ? { type: 'array' } : {};
}

/** A meta-schema with just enough for an editor to complete keywords. `Bundle` does the checking. */
export function schemaForSchemas(): JsonObject {
  return {
    type: 'object',
    properties: Object.fromEntries([...RULES.keys()].map((keyword) => [keyword, shapeOf(keyword)])),
  };
}
