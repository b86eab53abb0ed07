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

/** Enough of a schema for schemas for an editor to complete their keywords. Checking them is `Bundle`'s job. */
export function schemaForSchemas(): JsonObject {
  return {
    type: 'object',
    properties: Object.fromEntries([...RULES.keys()].map((keyword) => [keyword, shapeOf(keyword)])),
  };
}
