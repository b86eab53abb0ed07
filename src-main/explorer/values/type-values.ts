// The valid values of each type: those to send, and simpler ones for shrinking.
import fc from 'fast-check';
import { getOrCreate } from '../../common/collections.js';
import { STRING_TYPE } from '../../common/string-type.js';
import { isObject, type Json, type JsonObject } from '../../protocol/values.js';
import { mapStrings, stringsIn } from '../../scenario-format/variables.js';
import { TypeSchema } from '../../schema/type-schema.js';
import { valuesFor } from './schema-values.js';

const GENERATED = 200;
const MOST_RANKED = 40;

export interface TypeSource {
  schemaOf(type: string): JsonObject | undefined;
  /** Its values in the scenarios and the tour. */
  samplesOf(type: string): Json[];
}

/** A value's features, each with its path: every scalar, every list's length and every object's keys. */
function traitsOf(value: Json, place = ''): string[] {
  if (Array.isArray(value))
    return [`${place}#${value.length}`, ...value.flatMap((item) => traitsOf(item, `${place}[]`))];
  if (!isObject(value)) return [`${place}=${JSON.stringify(value)}`];
  const members = Object.entries(value);
  return [
    `${place}{${members.map(([key]) => key).join()}`,
    ...members.flatMap(([key, item]) => traitsOf(item, `${place}.${key}`)),
  ];
}

/** Orders values so that each adds the most new traits. A trait that only one value has is random, and is ignored. */
function byNovelty(values: Json[]): Json[] {
  const rest = values.map((value) => ({ value, traits: [...new Set(traitsOf(value))] }));
  const met = new Set<string>();
  const wanted = new Set<string>();
  for (const trait of rest.flatMap(({ traits }) => traits)) (met.has(trait) ? wanted : met).add(trait);
  const ranked: Json[] = [];
  while (wanted.size > 0 && ranked.length < MOST_RANKED) {
    const scores = rest.map(({ traits }) => traits.filter((trait) => wanted.has(trait)).length);
    for (const { value, traits } of rest.splice(scores.indexOf(Math.max(...scores)), 1)) {
      ranked.push(value);
      for (const trait of traits) wanted.delete(trait);
    }
  }
  return [...ranked, ...rest.map(({ value }) => value)];
}

/** The largest cuts first. `a` counts as simpler than empty text, so a finding keeps empty text only if it matters. */
function* simplerThan(value: Json): Generator<Json> {
  if (value === true) yield false;
  else if (typeof value === 'number') {
    yield* [0, 1, Math.trunc(value) + 0].filter((one) => Math.abs(one) < Math.abs(value));
    if (Number.isSafeInteger(value))
      for (const smaller of fc.maxSafeInteger().shrink(value, undefined).take(4))
        if (Math.abs(smaller.value) > 1) yield smaller.value;
  } else if (typeof value === 'string' && value !== 'a') {
    yield 'a';
    if (value === 'b') return;
    yield 'b';
    const characters = [...value];
    const half = Math.ceil(characters.length / 2);
    if (characters.length > 1) yield* [characters.slice(0, half).join(''), characters.slice(half).join('')];
  } else if (Array.isArray(value)) {
    if (value.length > 0) yield [];
    if (value.length > 3) yield* [value.slice(0, value.length / 2), value.slice(value.length / 2)];
    if (value.length > 1) for (const index of value.keys()) yield value.filter((_, other) => other !== index);
    for (const [index, item] of value.entries())
      for (const simpler of simplerThan(item))
        yield value.map((old, other) => (other === index ? simpler : old));
  } else if (isObject(value)) {
    const members = Object.entries(value);
    for (const [key] of members) yield Object.fromEntries(members.filter(([other]) => other !== key));
    for (const [key, item] of members)
      for (const simpler of simplerThan(item)) yield { ...value, [key]: simpler };
  }
}

/** Each text in a value, with the keys that lead to it. */
function textsIn(value: Json): string[] {
  return stringsIn(value).map(({ text, path }) =>
    JSON.stringify([...path.filter((step) => typeof step === 'string'), text]),
  );
}

interface Known {
  schema: TypeSchema | undefined;
  values: Json[];
  /** The validator ignores `format`, so in a type that has one, a simpler value may use only these texts. */
  texts?: Set<string>;
}

export class TypeValues {
  private readonly known = new Map<string, Known>();

  constructor(
    private readonly source: TypeSource,
    private readonly seed: number,
  ) {}

  /** A few examples first, then the smallest value, then the most varied. Empty for a type with no schema or sample. */
  of(type: string): Json[] {
    return this.load(type).values;
  }

  whyNone(type: string): string {
    return this.load(type).schema
      ? 'no value could be made for its schema, and it has no example'
      : 'it has neither a schema nor a sample';
  }

  /** The simplest value first. Next is the same with `b` for `a`, for a fault that needs two different values. */
  *simpler(type: string, value: Json): Generator<Json> {
    const { schema, values, texts } = this.load(type);
    const isShorter = (one: Json): boolean => JSON.stringify(one).length < JSON.stringify(value).length;
    if (!schema) return yield* values.filter(isShorter);
    const fits = (one: Json): boolean =>
      (!texts || textsIn(one).every((text) => texts.has(text))) && schema.violations(one).length === 0;
    function* fitting(than: Json): Generator<Json> {
      for (const one of simplerThan(than)) if (fits(one)) yield one;
    }
    let simplest = value;
    for (let next: Json | undefined = value; next !== undefined; [next] = fitting(simplest)) simplest = next;
    const variant = mapStrings(simplest, (text) => (text === 'a' ? 'b' : text)) as Json;
    if (simplest !== value) yield simplest;
    if (isShorter(variant) && fits(variant)) yield variant;
    yield* fitting(value);
  }

  private load(type: string): Known {
    return getOrCreate(this.known, type, () => this.make(type));
  }

  private make(type: string): Known {
    const json = this.source.schemaOf(type) ?? (type === STRING_TYPE ? { type: 'string' } : undefined);
    const schema = json && new TypeSchema(json);
    const given = [...(Array.isArray(json?.examples) ? json.examples : []), ...this.source.samplesOf(type)];
    const made = json
      ? fc.sample(valuesFor(json), { seed: this.seed, numRuns: GENERATED, unbiased: true })
      : [];
    const valid = (values: (Json | undefined)[]): Json[] =>
      values.filter((value): value is Json => value !== undefined && !schema?.violations(value).length);
    const ranked = byNovelty(valid(made));
    const examples = valid(given);
    const bySize = [...ranked].sort((a, b) => JSON.stringify(a).length - JSON.stringify(b).length);
    const first = [...examples.slice(0, 3), ...bySize.slice(0, 1), ...ranked.slice(0, MOST_RANKED)];
    const values = [
      ...new Map([...first, ...examples, ...ranked].map((one) => [JSON.stringify(one), one])).values(),
    ];
    const hasFormat = JSON.stringify(json ?? {}).includes('"format":"');
    return { schema, values, texts: hasFormat ? new Set(values.flatMap(textsIn)) : undefined };
  }
}
