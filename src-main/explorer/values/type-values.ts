// The valid values of each type: which to send, and what is simpler than one.
import fc from 'fast-check';
import { STRING_TYPE } from '../../common/string-type.js';
import { isObject, type Json, type JsonObject } from '../../protocol/values.js';
import { mapStrings } from '../../scenario-format/variables.js';
import { TypeSchema } from '../../schema/type-schema.js';
import { valuesFor } from './schema-values.js';

const GENERATED = 200;
const MOST_RANKED = 40;

export interface TypeSource {
  schemaOf(type: string): JsonObject | undefined;
  /** Its values in the scenarios and the tour. */
  samplesOf(type: string): Json[];
}

/** What sets a value apart: each choice, absence and length, with the place where it is. */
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

/** Each next value has the most traits that none before it has. A trait that came up only once is chance, and no edge. */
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

/** Boldest first. A letter counts as simpler than an empty text, so that one stays in a finding only if it matters. */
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

/** Each text in a value, after the place where it is. */
function textsIn(value: Json): string[] {
  const texts: string[] = [];
  mapStrings(value, (text, path) =>
    texts.push(JSON.stringify([...path.filter((step) => typeof step === 'string'), text])),
  );
  return texts;
}

interface Known {
  schema: TypeSchema | undefined;
  values: Json[];
  /** The validator lets any text pass for a `format`. In a type that has one, a simpler value keeps to these texts. */
  texts?: Set<string>;
}

export class TypeValues {
  private readonly known = new Map<string, Known>();

  constructor(
    private readonly source: TypeSource,
    private readonly seed: number,
  ) {}

  /** A few examples and samples come first, then the leanest, then the most varied. It is empty for a type that would have to be guessed. */
  of(type: string): Json[] {
    return this.load(type).values;
  }

  whyNone(type: string): string {
    return this.load(type).schema
      ? 'no value could be made for its schema, and it has no example'
      : 'it has neither a schema nor a sample';
  }

  /** The simplest of all comes first, and then its twin, for where two values have to differ. */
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
    const twin = mapStrings(simplest, (text) => (text === 'a' ? 'b' : text)) as Json;
    if (simplest !== value) yield simplest;
    if (isShorter(twin) && fits(twin)) yield twin;
    yield* fitting(value);
  }

  private load(type: string): Known {
    const known = this.known.get(type) ?? this.make(type);
    this.known.set(type, known);
    return known;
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
    const leanest = [...ranked]
      .sort((a, b) => JSON.stringify(a).length - JSON.stringify(b).length)
      .slice(0, 1);
    const values = [
      ...valid(given).slice(0, 3),
      ...leanest,
      ...ranked.slice(0, MOST_RANKED),
      ...valid(given),
      ...ranked,
    ];
    const texts = JSON.stringify(json ?? {}).includes('"format":"')
      ? new Set(values.flatMap(textsIn))
      : undefined;
    return {
      schema,
      texts,
      values: [...new Map(values.map((value) => [JSON.stringify(value), value])).values()],
    };
  }
}
