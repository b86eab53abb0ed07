// Generates values for a bundled JSON Schema, mostly edge cases. Some may not fit, so the caller validates each.
import fc from 'fast-check';
import { getOrCreate, toList } from '../../common/collections.js';
import { isObject, own, type Json, type JsonObject } from '../../protocol/values.js';
import { times } from '../../schema/decimal.js';
import { referencedSchema } from '../../schema/keywords.js';
import { anyText, textFor } from './edge-case-strings.js';
import type { ValueSize } from './value-size.js';

/** Undefined where no value could be made. */
type Values = fc.Arbitrary<Json | undefined>;

/** From this depth on, only required parts are generated, so that a recursive type ends. */
export const LEAN_DEPTH = 4;
const MOST_DEPTH = 16;
const LONG_LIST = 12;
/** A list is longer than this only if it must be. */
const MOST_ITEMS = 100;
const MOST_STEPS_TO_WHOLE = 1000;
const TYPES_BY_KEYWORD = {
  object: ['properties', 'required', 'additionalProperties', 'patternProperties', 'minProperties'],
  array: ['items', 'prefixItems', 'contains', 'minItems', 'maxItems'],
  string: ['pattern', 'format', 'minLength', 'maxLength'],
  number: ['minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum', 'multipleOf'],
};

const nothing: Values = fc.constant(undefined);
const asObject = (value: Json | undefined): JsonObject => (isObject(value) ? value : {});
const asList = (value: Json | undefined): Json[] => (Array.isArray(value) ? value : []);
const among = (values: Json[]): Values => (values.length > 0 ? fc.constantFrom(...values) : nothing);
const mostly = (usual: Values, weight: number, rare: Values): Values =>
  fc.oneof({ arbitrary: usual, weight }, { arbitrary: rare, weight: 1 });

/** Combines two schemas, as far as generating a value needs. */
function merge(a: JsonObject, b: JsonObject): JsonObject {
  const both = Object.keys(b).flatMap((key): [string, Json][] => {
    const ours = own(a, key);
    const theirs = b[key] ?? null;
    if (ours === undefined) return [];
    if (key === 'required' || key === 'allOf')
      return [[key, [...new Set([...asList(ours), ...asList(theirs)])]]];
    if (key === 'items') return [[key, { allOf: [ours, theirs] }]];
    if (/^(?:min|exclusiveMin)/.test(key)) return [[key, Math.max(Number(ours), Number(theirs))]];
    if (/^(?:max|exclusiveMax)/.test(key)) return [[key, Math.min(Number(ours), Number(theirs))]];
    if (key !== 'properties') return [];
    const names = Object.keys({ ...asObject(ours), ...asObject(theirs) });
    const parts = (name: string): Json[] => [ours, theirs].map((side) => own(asObject(side), name) ?? true);
    return [[key, Object.fromEntries(names.map((name) => [name, { allOf: parts(name) }]))]];
  });
  return { ...a, ...b, ...Object.fromEntries(both) };
}

/** The distance between the numbers to generate. For whole multiples of 0.7, it is 7. */
function stepOf({ multipleOf }: JsonObject, isWhole: boolean): number {
  if (typeof multipleOf !== 'number') return isWhole ? 1 : 0.01;
  let count = 1;
  while (isWhole && count < MOST_STEPS_TO_WHOLE && !Number.isInteger(times(count, multipleOf))) count++;
  return times(count, multipleOf);
}

function numberFor(schema: JsonObject, isWhole: boolean): Values {
  const step = stepOf(schema, isWhole);
  const inSteps = (key: string, fallback: number): number => Number(schema[key] ?? fallback) / step;
  const least = Math.max(
    Math.ceil(inSteps('minimum', -Infinity) - 1e-9),
    Math.floor(inSteps('exclusiveMinimum', -Infinity)) + 1,
  );
  const most = Math.min(
    Math.floor(inSteps('maximum', Infinity) + 1e-9),
    Math.ceil(inSteps('exclusiveMaximum', Infinity)) - 1,
  );
  const valueAt = (steps: number): number => {
    const value = times(Math.min(most, Math.max(least, Math.round(steps))), step);
    return Number.isFinite(value) ? value : 0;
  };
  const bounds = [least, most].filter(Number.isFinite).map(valueAt);
  const edges = [0, 0, 1, -1, 2, 0.5, 10, 100, 1000].map((value) => valueAt(value / step));
  const from = Number.isFinite(least) ? least : Math.min(most, 100 / step) - 200 / step;
  const span = Number.isFinite(most) && Number.isFinite(least) ? most - least : 200 / step;
  const between = fc.nat(1000).map((part) => valueAt(from + (span * part) / 1000));
  return fc.oneof(among([...bounds, ...bounds, ...edges]), between);
}

class ValueMaker {
  /** Without these caches, references that double at each level would double the work. */
  private readonly flattened = new Map<JsonObject, JsonObject>();
  private readonly byDepth = new Map<number, Map<Json | undefined, Values>>();

  constructor(
    private readonly root: JsonObject,
    private readonly size: ValueSize,
    private readonly leanDepth: number,
  ) {}

  /** It is lazy: a part of the schema is read only when a value needs it. */
  of(schema: Json | undefined, depth: number): Values {
    if (schema === false || depth > MOST_DEPTH) return nothing;
    const known = getOrCreate(this.byDepth, depth, () => new Map<Json | undefined, Values>());
    return getOrCreate(known, schema, () => {
      let built: Values | undefined;
      return fc.constant(null).chain(() => {
        if (!this.size.add(1, 0)) return nothing;
        built ??= this.build(this.flatten(asObject(schema)), depth);
        return built;
      });
    });
  }

  private flatten(schema: JsonObject): JsonObject {
    return getOrCreate(this.flattened, schema, () => {
      const { $ref, allOf, ...rest } = schema;
      return [...(typeof $ref === 'string' ? [referencedSchema(this.root, $ref)] : []), ...asList(allOf)]
        .map((part) => this.flatten(asObject(part)))
        .reduce(merge, rest);
    });
  }

  /** For text, and for values that the schema spells out. Those may be of any size. */
  private counted(values: Values): Values {
    return values.map((value) =>
      this.size.add(0, JSON.stringify(value ?? null).length) ? value : undefined,
    );
  }

  private build(schema: JsonObject, depth: number): Values {
    const { examples, default: usual, ...rest } = schema;
    const given = [...asList(examples), ...(usual === undefined ? [] : [usual])];
    const made = this.choose(rest, depth);
    return given.length === 0
      ? made
      : mostly(made, 3, this.counted(among(given))).chain((value) =>
          value === undefined ? this.counted(fc.constant(given[0])) : fc.constant(value),
        );
  }

  private choose(schema: JsonObject, depth: number): Values {
    const either = (rest: JsonObject, branches: Json[]): Values =>
      fc.oneof(
        ...branches.map((branch) => (branch === false ? nothing : this.of({ allOf: [rest, branch] }, depth))),
      );
    if (schema.const !== undefined) return this.counted(fc.constant(schema.const));
    if (schema.enum !== undefined) return this.counted(among(asList(schema.enum)));
    for (const keyword of ['oneOf', 'anyOf']) {
      const { [keyword]: branches, ...rest } = schema;
      if (asList(branches).length > 0) return either(rest, asList(branches));
    }
    const { if: condition, then = true, else: otherwise = true, ...rest } = schema;
    if (condition !== undefined) return either(rest, [{ allOf: [condition, then] }, otherwise]);
    const implied = Object.entries(TYPES_BY_KEYWORD).flatMap(([type, keywords]) =>
      keywords.some((keyword) => keyword in schema) ? [type] : [],
    );
    const types = toList(
      schema.type ?? (implied.length > 0 ? implied : ['string', 'number', 'boolean', 'null']),
    );
    return fc.oneof(...types.map((type) => this.ofType(type, schema, depth)));
  }

  private ofType(type: Json, schema: JsonObject, depth: number): Values {
    if (type === 'object') return this.object(schema, depth);
    if (type === 'array') return this.list(schema, depth);
    if (type === 'string')
      return this.size.allows(0, Number(schema.minLength ?? 0)) ? this.counted(textFor(schema)) : nothing;
    if (type === 'number' || type === 'integer') return numberFor(schema, type === 'integer');
    return type === 'boolean' ? fc.boolean() : fc.constant(null);
  }

  private object(schema: JsonObject, depth: number): Values {
    const { additionalProperties: extra, propertyNames } = schema;
    const properties = asObject(schema.properties);
    const required = asList(schema.required).map(String);
    const isLean = depth >= this.leanDepth;
    const member = (name: Values, value: Json | undefined): fc.Arbitrary<(Json | undefined)[]> =>
      fc.tuple(this.counted(name), this.of(value, depth + 1));
    const named = [...new Set([...Object.keys(properties), ...required])].map((name) => {
      const made = member(fc.constant(name), own(properties, name) ?? extra);
      if (required.includes(name)) return made;
      if (isLean) return fc.constant([]);
      return fc.option(made, { nil: [], freq: 3 });
    });
    const key =
      propertyNames === undefined ? anyText : this.of({ type: 'string', ...asObject(propertyNames) }, depth);
    const others = [
      ...(isObject(extra) ? [member(key, extra)] : []),
      ...Object.entries(asObject(schema.patternProperties)).map(([pattern, value]) =>
        member(textFor({ pattern }), value),
      ),
    ];
    const minLength = Number(schema.minProperties ?? 0);
    if (!this.size.allows(minLength, 0)) return nothing;
    const more =
      others.length === 0
        ? fc.constant([])
        : fc.array(fc.oneof(...others), { minLength, maxLength: minLength + (isLean ? 0 : 3) });
    return fc.tuple(more, fc.tuple(...named)).map((members) => {
      const made = members.flat().filter(([name, value]) => typeof name === 'string' && value !== undefined);
      return Object.fromEntries(made) as JsonObject;
    });
  }

  private list(schema: JsonObject, depth: number): Values {
    const { items, contains, uniqueItems, maxItems } = schema;
    const first = [
      ...asList(schema.prefixItems),
      ...(contains === undefined ? [] : [{ allOf: [items ?? true, contains] }]),
    ];
    const least = Math.max(first.length, Number(schema.minItems ?? 0));
    if (!this.size.allows(least, 0)) return nothing;
    const longest = Math.min(MOST_ITEMS, Number(maxItems ?? LONG_LIST));
    const isClosed = depth >= this.leanDepth || (schema.prefixItems !== undefined && !isObject(items));
    const usual = [0, 0, 1, 1, 2, 3, depth > 1 ? 2 : longest];
    const lengths = isClosed ? [least] : usual.map((length) => Math.max(least, Math.min(longest, length)));
    const heads = first.map((part) => this.of(part, depth + 1));
    const item = this.of(items, depth + 1);
    const made = fc
      .constantFrom(...lengths)
      .chain((length) => fc.tuple(...Array.from({ length }, (_, index) => heads[index] ?? item)))
      .map((list) => list.filter((one) => one !== undefined));
    if (uniqueItems === true)
      return made.map((list) => [...new Map(list.map((one) => [JSON.stringify(one), one])).values()]);
    const withDuplicate = made.map((list) =>
      list.map((one, index) => (index === 1 ? (list[0] ?? one) : one)),
    );
    return mostly(made, 8, withDuplicate);
  }
}

/** The caller resets `size` before each value. */
export function valuesFor(schema: JsonObject, size: ValueSize, leanDepth: number): Values {
  return new ValueMaker(schema, size, leanDepth).of(schema, 0);
}
