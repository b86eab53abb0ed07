// JSON Schema's keywords in drafts 7, 2019-09 and 2020-12, and what each must hold.
import { didYouMean } from '../common/text/nearest.js';
import { listOf, quote } from '../common/text/words.js';
import type { Path } from '../diagnostics/source.js';
import { messageOf } from '../protocol/errors.js';
import { isObject, own, type Json, type JsonObject } from '../protocol/values.js';

export type Schema = JsonObject | boolean;
export type SchemaDraft = 7 | 2019 | 2020;

export const DRAFT_NAMES = { 7: '7', 2019: '2019-09', 2020: '2020-12' };

/** Keywords that hold one schema, a list of them, or one for each name. */
export const HOLDS_ONE = [
  'not',
  'if',
  'then',
  'else',
  'items',
  'additionalItems',
  'unevaluatedItems',
  'contains',
  'additionalProperties',
  'unevaluatedProperties',
  'propertyNames',
];
export const HOLDS_LIST = ['allOf', 'anyOf', 'oneOf', 'prefixItems'];
export const HOLDS_NAMED = [
  'properties',
  'patternProperties',
  'dependentSchemas',
  'dependencies',
  '$defs',
  'definitions',
];
/** Keywords whose schemas apply to the value itself, and not to a part of it. */
export const IN_PLACE = [
  'not',
  'if',
  'then',
  'else',
  'allOf',
  'anyOf',
  'oneOf',
  'dependentSchemas',
  'dependencies',
];
/** Keywords that only describe a value, and check nothing. */
export const ANNOTATIONS = [
  'title',
  'description',
  'default',
  'examples',
  'format',
  'deprecated',
  'readOnly',
  'writeOnly',
];
export const REFERRING = ['$ref', '$dynamicRef', '$recursiveRef'];
/** Keywords that identify or locate a schema, and are not copied into a bundle. */
export const ADDRESSING = [
  '$schema',
  '$id',
  '$anchor',
  '$dynamicAnchor',
  '$recursiveAnchor',
  ...REFERRING,
  '$defs',
  'definitions',
  '$comment',
  '$vocabulary',
  'contentEncoding',
  'contentMediaType',
  'contentSchema',
];
/** The keywords of later drafts, which a draft ignores. */
export const NOT_IN_DRAFT: Record<SchemaDraft, string[]> = {
  7: [
    'prefixItems',
    'unevaluatedItems',
    'unevaluatedProperties',
    'dependentSchemas',
    'dependentRequired',
    'minContains',
    'maxContains',
    '$dynamicRef',
    '$recursiveRef',
  ],
  2019: ['prefixItems', '$dynamicRef'],
  2020: [],
};

export const TYPES = ['object', 'array', 'string', 'number', 'integer', 'boolean', 'null'];

/** A value's name in `TYPES`. It is never `integer`. */
export function kindOf(value: Json): string {
  if (value === null) return 'null';
  return Array.isArray(value) ? 'array' : typeof value;
}

/** What a `$ref` in a bundled schema refers to. */
export function referencedSchema(root: JsonObject, reference: string): Schema {
  if (reference === '#') return root;
  return own(root.$defs as Record<string, Schema> | undefined, reference.slice('#/$defs/'.length)) ?? true;
}

/** Returns undefined if a keyword's value is valid, and otherwise says what the value must be. */
type Rule = (value: unknown) => string | undefined;

const must =
  (words: string, test: (value: unknown) => boolean): Rule =>
  (value) =>
    test(value) ? undefined : `${words}.`;
const isNames = (value: unknown): boolean =>
  Array.isArray(value) && value.every((name) => typeof name === 'string');
const text = must('a string', (value) => typeof value === 'string');
const flag = must('true or false', (value) => typeof value === 'boolean');
const number = must('a number', (value) => typeof value === 'number');
const count = must('a whole number, 0 or more', (value) => Number.isInteger(value) && Number(value) >= 0);
const list = must('a list that is not empty', (value) => Array.isArray(value) && value.length > 0);
const anything: Rule = () => undefined;

/** JSON Schema asks for Unicode mode, which refuses needless escapes such as `\-` that many schemas have. */
export function regExpOf(pattern: string): RegExp {
  try {
    return new RegExp(pattern, 'u');
  } catch {
    return new RegExp(pattern);
  }
}

export const patternRule: Rule = (value) => {
  try {
    return typeof value === 'string' ? void regExpOf(value) : 'a string.';
  } catch (error) {
    return `a regular expression: ${messageOf(error).replace(/^.*: /s, '').toLowerCase()}.`;
  }
};

const typeRule: Rule = (value) => {
  const given: unknown[] = Array.isArray(value) ? value : [value];
  const wrong = given.findIndex((type) => typeof type !== 'string' || !TYPES.includes(type));
  if (given.length > 0 && wrong < 0) return undefined;
  return `${listOf(TYPES.map(quote), 'or')}, or a list of those.${didYouMean(String(given[wrong]), TYPES)}`;
};

const each = (keywords: string[], rule: Rule): [string, Rule][] => keywords.map((keyword) => [keyword, rule]);

export const RULES = new Map<string, Rule>([
  ...each([...HOLDS_ONE, ...ADDRESSING, ...ANNOTATIONS, 'const'], anything),
  ...each([...HOLDS_LIST, 'enum'], list),
  ...each(HOLDS_NAMED, must('an object', isObject)),
  ...each(
    ['$schema', '$id', '$anchor', '$dynamicAnchor', ...REFERRING, 'title', 'description', 'format'],
    text,
  ),
  ...each(['minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum'], number),
  ...each(['minLength', 'minItems', 'minProperties', 'minContains'], count),
  ...each(['maxLength', 'maxItems', 'maxProperties', 'maxContains'], count),
  ...each(['$recursiveAnchor', 'uniqueItems', 'deprecated', 'readOnly', 'writeOnly'], flag),
  ['multipleOf', must('a number above 0', (value) => typeof value === 'number' && value > 0)],
  ['required', must('a list of the names that the object must have', isNames)],
  [
    'dependentRequired',
    must(
      'an object with a list of names for each name',
      (value) => isObject(value) && Object.values(value).every(isNames),
    ),
  ],
  ['examples', must('a list', Array.isArray)],
  ['pattern', patternRule],
  ['type', typeRule],
]);

/** Applies `change` to each schema in a keyword's value. `step` is the path from the keyword to that schema. */
export function mapSchemasIn(
  keyword: string,
  value: unknown,
  change: (schema: unknown, step: Path) => unknown,
): Json {
  if (Array.isArray(value) && (HOLDS_LIST.includes(keyword) || keyword === 'items'))
    return value.map((item, index) => change(item, [index])) as Json;
  if (HOLDS_ONE.includes(keyword)) return change(value, []) as Json;
  if (!HOLDS_NAMED.includes(keyword) || !isObject(value)) return value as Json;
  const members = Object.entries(value).map(([name, item]) => [
    name,
    keyword === 'dependencies' && isNames(item) ? item : change(item, [name]),
  ]);
  return Object.fromEntries(members) as Json;
}

/** Applies `change` to each direct subschema. */
export function mapSubschemas(
  schema: JsonObject,
  change: (schema: Schema, keyword: string) => Schema,
): JsonObject {
  return Object.fromEntries(
    Object.entries(schema).map(([keyword, value]) => [
      keyword,
      mapSchemasIn(keyword, value, (inner) => change(inner as Schema, keyword)),
    ]),
  );
}
