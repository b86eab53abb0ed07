// What each keyword of a bundled schema asks of a value.
import { toList } from '../common/collections.js';
import { sortedJson } from '../common/json/same-json.js';
import { isObject, own, type Json, type JsonObject } from '../protocol/values.js';
import { isMultipleOf } from './decimal.js';
import { kindOf, type Schema } from './keywords.js';
import { spend } from './time-limit.js';
import type { Visit } from './visit.js';

export type Check<Value extends Json = Json> = (visit: Visit<Value>) => void;

export interface CheckContext {
  keyword: string;
  /** The schema that has the keyword. */
  schema: JsonObject;
  resolve: (reference: string) => Schema;
  matches: (pattern: string, text: string) => boolean;
}

/** Makes a check from a keyword's value. `Bundle` has made sure that the value has the type that it takes. */
type Keywords<Value extends Json> = Record<string, (argument: never, context: CheckContext) => Check<Value>>;

/** The work of looking at one key or item, for the time limit. */
export const MEMBER = 20;

/** A keyword that is a plain test of the value. */
const test =
  <Value extends Json, Argument>(holds: (value: Value, argument: Argument) => boolean) =>
  (argument: Argument, { keyword }: CheckContext): Check<Value> =>
  (visit) => {
    if (!holds(visit.value, argument)) visit.fail(keyword);
  };

function keysOf(value: object): string[] {
  const keys = Object.keys(value);
  spend(keys.length * MEMBER);
  return keys;
}

/** In code points, so an emoji counts as one. */
function lengthOf(text: string): number {
  spend(text.length);
  let length = 0;
  for (let index = 0; index < text.length; length++) index += (text.codePointAt(index) ?? 0) > 0xffff ? 2 : 1;
  return length;
}

/** Two values have the same identity if they are equal as JSON. */
function identityOf(value: Json): string {
  const text = sortedJson(value);
  spend(text.length * MEMBER);
  return text;
}

function among(choices: Json[], { keyword }: CheckContext): Check {
  const isCompound = (value: Json): boolean => typeof value === 'object' && value !== null;
  const scalars = new Set(choices);
  const compounds = new Set(choices.filter(isCompound).map(sortedJson));
  return (visit) => {
    const { value } = visit;
    if (scalars.has(value) || (compounds.size > 0 && isCompound(value) && compounds.has(identityOf(value))))
      return;
    visit.fail(keyword);
  };
}

/** When a choice fails, nobody can tell which keys it would have covered, so none is reported as unknown. */
function failChoice(visit: Visit, keyword: string, indexes: number[]): void {
  const { value, evaluated } = visit;
  visit.fail(keyword, { indexes });
  if (!evaluated || typeof value !== 'object' || value === null) return;
  for (const key of keysOf(value)) evaluated.add(Array.isArray(value) ? Number(key) : key);
}

const FOR_ANY: Keywords<Json> = {
  type: (types: string | string[]) => {
    const allowed = new Set(toList(types));
    return (visit) => {
      if (allowed.has(kindOf(visit.value)) || (allowed.has('integer') && Number.isInteger(visit.value)))
        return;
      visit.fail('type');
    };
  },
  $ref: (reference: string, { resolve }) => {
    const target = resolve(reference);
    return (visit) => visit.apply(target);
  },
  const: (only: Json, context) => among([only], context),
  enum: among,
  not: (schema: Schema) => (visit) => {
    if (visit.fits(schema, visit.value)) visit.fail('not');
  },
  anyOf: (branches: Schema[]) => (visit) => {
    const fits = (branch: Schema): boolean => visit.tryBranch(branch);
    // Every branch that fits adds to what is evaluated, so the first may not be enough.
    if (!(visit.evaluated ? branches.map(fits).includes(true) : branches.some(fits)))
      failChoice(visit, 'anyOf', []);
  },
  oneOf: (branches: Schema[]) => (visit) => {
    const fitting = branches.flatMap((branch, index) => (visit.tryBranch(branch) ? [index] : []));
    if (fitting.length !== 1) failChoice(visit, 'oneOf', fitting);
  },
  allOf: (parts: Schema[]) => (visit) => {
    for (const part of parts) visit.apply(part);
  },
  if:
    (condition: Schema, { schema }) =>
    (visit) =>
      visit.apply(((visit.tryBranch(condition) ? schema.then : schema.else) ?? true) as Schema),
};

const FOR_NUMBERS: Keywords<number> = {
  maximum: test((value: number, limit: number) => value <= limit),
  minimum: test((value: number, limit: number) => value >= limit),
  exclusiveMaximum: test((value: number, limit: number) => value < limit),
  exclusiveMinimum: test((value: number, limit: number) => value > limit),
  multipleOf: test(isMultipleOf),
};

const FOR_STRINGS: Keywords<string> = {
  maxLength: test((text: string, limit: number) => text.length <= limit || lengthOf(text) <= limit),
  minLength: test((text: string, limit: number) => text.length >= 2 * limit || lengthOf(text) >= limit),
  pattern:
    (pattern: string, { matches }) =>
    (visit) => {
      if (!matches(pattern, visit.value)) visit.fail('pattern');
    },
};

/** A keyword whose schema applies to the items that other keywords have left. */
function otherItems(
  schema: Schema,
  keyword: string,
  isLeft: (index: number, visit: Visit) => boolean,
): Check<Json[]> {
  return (visit) => {
    spend(visit.value.length * MEMBER);
    for (const [index, item] of visit.value.entries()) {
      if (visit.isOver) return;
      if (!isLeft(index, visit)) continue;
      if (schema === false) return visit.fail(keyword, { indexes: [index] });
      visit.applyTo(index, item, schema);
    }
  };
}

const FOR_LISTS: Keywords<Json[]> = {
  maxItems: test((list: Json[], limit: number) => list.length <= limit),
  minItems: test((list: Json[], limit: number) => list.length >= limit),
  prefixItems: (schemas: Schema[]) => (visit) => {
    for (const [index, item] of visit.value.slice(0, schemas.length).entries())
      visit.applyTo(index, item, schemas[index] ?? true);
  },
  items: (items: Schema, { keyword, schema: { prefixItems } }) => {
    const first = Array.isArray(prefixItems) ? prefixItems.length : 0;
    return otherItems(items, keyword, (index) => index >= first);
  },
  contains:
    (wanted: Schema, { schema: { minContains = 1, maxContains = Infinity } }) =>
    (visit) => {
      let count = 0;
      for (const [index, item] of visit.value.entries()) {
        if (!visit.fits(wanted, item)) continue;
        visit.evaluated?.add(index);
        count++;
      }
      if (count < Number(minContains) || count > Number(maxContains)) visit.fail('contains');
    },
  uniqueItems: (isUnique: boolean) => (visit) => {
    if (!isUnique) return;
    const seen = new Map<string, number>();
    for (const [index, item] of visit.value.entries()) {
      const identity = identityOf(item);
      const earlier = seen.get(identity);
      if (earlier !== undefined) return visit.fail('uniqueItems', { indexes: [earlier, index] });
      seen.set(identity, index);
    }
  },
  unevaluatedItems: (items: Schema, { keyword }) =>
    otherItems(items, keyword, (index, { evaluated }) => !evaluated?.has(index)),
};

/** A keyword whose schema applies to the members that other keywords have left. */
function otherMembers(
  schema: Schema,
  keyword: string,
  isLeft: (key: string, visit: Visit) => boolean,
): Check<JsonObject> {
  return (visit) => {
    for (const key of keysOf(visit.value)) {
      if (visit.isOver) return;
      if (!isLeft(key, visit)) continue;
      if (schema === false) visit.fail(keyword, { key });
      visit.applyTo(key, visit.value[key] ?? null, schema || true);
    }
  };
}

function requireKeys(visit: Visit<JsonObject>, keys: string[], neededBy?: string): void {
  spend(keys.length * MEMBER);
  for (const key of keys) if (own(visit.value, key) === undefined) visit.fail('required', { key, neededBy });
}

function dependents(byKey: Record<string, string[] | Schema>): Check<JsonObject> {
  const entries = Object.entries(byKey);
  return (visit) => {
    for (const [key, needed] of entries) {
      if (own(visit.value, key) === undefined) continue;
      if (Array.isArray(needed)) requireKeys(visit, needed, key);
      else visit.apply(needed);
    }
  };
}

const namesIn = (value: Json | undefined): string[] => (isObject(value) ? Object.keys(value) : []);

const FOR_OBJECTS: Keywords<JsonObject> = {
  maxProperties: test((object: JsonObject, limit: number) => keysOf(object).length <= limit),
  minProperties: test((object: JsonObject, limit: number) => keysOf(object).length >= limit),
  required: (keys: string[]) => (visit) => requireKeys(visit, keys),
  propertyNames: (schema: Schema) => (visit) => {
    for (const key of keysOf(visit.value)) if (!visit.fits(schema, key)) visit.fail('propertyNames', { key });
  },
  additionalProperties: (others: Schema, { keyword, schema, matches }) => {
    const names = new Set(namesIn(schema.properties));
    const patterns = namesIn(schema.patternProperties);
    const isLeft = (key: string): boolean =>
      !names.has(key) && !patterns.some((pattern) => matches(pattern, key));
    return otherMembers(others, keyword, isLeft);
  },
  dependencies: dependents,
  properties: (byKey: Record<string, Schema>) => {
    const entries = Object.entries(byKey);
    return (visit) => {
      for (const [key, schema] of entries) {
        const member = own(visit.value, key);
        if (member !== undefined) visit.applyTo(key, member, schema);
      }
    };
  },
  patternProperties:
    (byPattern: Record<string, Schema>, { matches }) =>
    (visit) => {
      for (const [pattern, schema] of Object.entries(byPattern))
        for (const key of keysOf(visit.value))
          if (matches(pattern, key)) visit.applyTo(key, visit.value[key] ?? null, schema);
    },
  dependentRequired: dependents,
  dependentSchemas: dependents,
  unevaluatedProperties: (others: Schema, { keyword }) =>
    otherMembers(others, keyword, (key, { evaluated }) => !evaluated?.has(key)),
};

const BY_KIND: Record<string, Keywords<never>> = {
  number: FOR_NUMBERS,
  string: FOR_STRINGS,
  array: FOR_LISTS,
  object: FOR_OBJECTS,
};

/** The keywords that apply to a kind of value, in the order in which they run. The `unevaluated` ones must be last. */
export const keywordsFor = (kind: string): Keywords<Json> =>
  ({ ...FOR_ANY, ...BY_KIND[kind] }) as Keywords<Json>;
