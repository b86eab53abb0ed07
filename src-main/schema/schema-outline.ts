// What a bundled schema allows, when its references and branches are taken together. It never allows too little.
import { toList } from '../common/collections.js';
import { isObject, type Json, type JsonObject } from '../protocol/values.js';
import { IN_PLACE, kindOf, mapSchemasIn, TYPES, type Schema } from './keywords.js';

/** The kinds of JSON value. A whole number is a number. */
export const KINDS = TYPES.filter((type) => type !== 'integer');
const CONDITIONAL = ['if', 'then', 'else', 'not', 'dependentSchemas', 'dependencies'];
const OPENING = ['patternProperties', 'additionalProperties', 'unevaluatedProperties'];

export const listIn = (value: Json | undefined): Schema[] =>
  Array.isArray(value) ? (value as Schema[]) : [];
export const namedIn = (value: Json | undefined): [string, Schema][] =>
  isObject(value) ? (Object.entries(value) as [string, Schema][]) : [];

function subschemasOf(schema: JsonObject, keywords: string[]): JsonObject[] {
  const found: JsonObject[] = [];
  for (const keyword of keywords)
    mapSchemasIn(keyword, schema[keyword], (inner) => isObject(inner) && found.push(inner as JsonObject));
  return found;
}

/** The keys that have dependents, and the keys that those require. */
function dependentKeysOf({ dependentRequired, dependentSchemas, dependencies }: JsonObject): string[] {
  return [dependentRequired, dependentSchemas, dependencies]
    .flatMap(namedIn)
    .flatMap(([key, needed]) => [key, ...listIn(needed).map(String)]);
}

export class SchemaOutline {
  private readonly kinds = new Map<JsonObject, string[]>();

  constructor(private readonly schemaOf: (reference: string) => Schema) {}

  /** The kinds of value that may fit, in the order of the schema's `type`. */
  kindsOf(schema: Schema): string[] {
    if (typeof schema === 'boolean') return schema ? KINDS : [];
    const known = this.kinds.get(schema);
    if (known) return known;
    // This is the answer for a schema that leads back to itself.
    this.kinds.set(schema, KINDS);
    const { type = KINDS, $ref, allOf, anyOf, oneOf } = schema;
    const values = schema.const === undefined ? schema.enum : [schema.const];
    const limits = [
      ...(Array.isArray(values) ? [values.map(kindOf)] : []),
      ...(typeof $ref === 'string' ? [this.kindsOf(this.schemaOf($ref))] : []),
      ...listIn(allOf).map((part) => this.kindsOf(part)),
      ...[anyOf, oneOf].filter(Boolean).map((choice) => listIn(choice).flatMap((one) => this.kindsOf(one))),
    ];
    const stated = new Set(
      toList(type as string | string[]).map((one) => (one === 'integer' ? 'number' : one)),
    );
    const kinds = [...stated].filter((kind) => limits.every((limit) => limit.includes(kind)));
    this.kinds.set(schema, kinds);
    return kinds;
  }

  /** The keys that a schema names only in or under a condition, and whether a condition lets in other keys too. */
  conditionalKeysOf(schema: JsonObject): { names: string[]; isOpen: boolean } {
    const parts = new Set(subschemasOf(schema, CONDITIONAL));
    // A set's loop also visits what is added during it.
    for (const part of parts) {
      const target = typeof part.$ref === 'string' && this.schemaOf(part.$ref);
      if (isObject(target)) parts.add(target);
      for (const inner of subschemasOf(part, IN_PLACE)) parts.add(inner);
    }
    const named = [...parts].flatMap((part) => [
      ...namedIn(part.properties).map(([name]) => name),
      ...listIn(part.required).map(String),
      ...dependentKeysOf(part),
    ]);
    return {
      names: [...named, ...dependentKeysOf(schema)],
      isOpen: [...parts].some((part) => OPENING.some((keyword) => Boolean(part[keyword]))),
    };
  }
}
