// The valid values of each type: those to send, and simpler ones for shrinking.
import fc from 'fast-check';
import { getOrCreate } from '../../common/collections.js';
import { STRING_TYPE } from '../../common/string-type.js';
import { isObject, type Json, type JsonObject } from '../../protocol/values.js';
import { mapStrings, stringsIn } from '../../scenario-format/variables.js';
import { TypeSchema } from '../../schema/type-schema.js';
import { deadlineIn } from '../../timing/clock.js';
import { runInBackground, runSync, whileWanted, type Incremental } from '../../timing/incremental.js';
import { generateValues, STEP_MS, type Generated } from './generate-values.js';

/** How long one search for a simpler value may keep the host busy. */
const SEARCH_MS = 50;
/** After this many examples that take too long to check, the rest are not tried. */
const MOST_OVERRUNS = 3;
const MOST_RANKED = 40;

export interface TypeSource {
  schemaOf(type: string): JsonObject | undefined;
  /** Its values in the scenarios and the tour. */
  samplesOf(type: string): Json[] | Incremental<Json[]>;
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
function* byNovelty(values: Json[]): Incremental<Json[]> {
  const rest: { value: Json; traits: string[] }[] = [];
  const met = new Set<string>();
  const wanted = new Set<string>();
  for (const value of values) {
    yield;
    const traits = [...new Set(traitsOf(value))];
    rest.push({ value, traits });
    for (const trait of traits) (met.has(trait) ? wanted : met).add(trait);
  }
  const ranked: Json[] = [];
  while (wanted.size > 0 && ranked.length < MOST_RANKED) {
    yield;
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

/** The examples and samples that fit. */
function* fitting(given: Json[], schema: TypeSchema | undefined): Incremental<Json[]> {
  const values: Json[] = [];
  let overruns = 0;
  for (const value of given) {
    yield;
    const fits = !schema || schema.fits(value, STEP_MS);
    if (fits) values.push(value);
    else if (fits === undefined && ++overruns === MOST_OVERRUNS) break;
  }
  return values;
}

interface Known extends Generated {
  schema: TypeSchema | undefined;
  /** The validator ignores `format`, so in a type that has one, a simpler value may use only these texts. */
  texts?: Set<string>;
}

export class TypeValues {
  private readonly known = new Map<string, Known>();
  private preparing: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly source: TypeSource,
    private readonly seed: number,
  ) {}

  /**
   * Makes the values of these types while the host goes on answering. Otherwise their first use makes them in one go.
   * Callers take turns, since several long steps in one turn of the event loop would add up.
   */
  prepare(types: Iterable<string>, signal: AbortSignal): Promise<void> {
    const work = whileWanted(this.makeAll(types), () => !signal.aborted);
    const done = this.preparing.then(() => runInBackground(work));
    this.preparing = done.catch(() => undefined);
    return done;
  }

  /** A few examples first, then the smallest value, then the most varied. Empty for a type with no schema or sample. */
  of(type: string): Json[] {
    return this.load(type).values;
  }

  whyNone(type: string): string {
    const { schema, limit } = this.load(type);
    if (!schema) return 'it has neither a schema nor a sample';
    return limit === undefined
      ? 'no value could be made for its schema, and it has no example'
      : `a value for its schema ${limit}. Give the schema "examples", or use the type in a scenario`;
  }

  /** The simplest value first. Next is the same with `b` for `a`, for a fault that needs two different values. */
  *simpler(type: string, value: Json): Generator<Json> {
    const { schema, values, texts } = this.load(type);
    const { length } = JSON.stringify(value);
    const isShorter = (one: Json): boolean => JSON.stringify(one).length < length;
    if (!schema) return yield* values.filter(isShorter);
    let isLate = deadlineIn(SEARCH_MS);
    const fits = (one: Json): boolean =>
      (!texts || textsIn(one).every((text) => texts.has(text))) && schema.fits(one, SEARCH_MS) === true;
    function* simplerFitting(than: Json): Generator<Json> {
      for (const one of simplerThan(than)) {
        if (fits(one)) yield one;
        if (isLate()) return;
      }
    }
    let simplest = value;
    for (let [next] = simplerFitting(value); next !== undefined; [next] = simplerFitting(simplest)) {
      simplest = next;
      if (isLate()) break;
    }
    const variant = mapStrings(simplest, (text) => (text === 'a' ? 'b' : text)) as Json;
    if (simplest !== value) yield simplest;
    if (isShorter(variant) && fits(variant)) yield variant;
    // The time that the caller spends on a value does not count.
    isLate = deadlineIn(SEARCH_MS);
    for (const one of simplerFitting(value)) {
      yield one;
      isLate = deadlineIn(SEARCH_MS);
    }
  }

  private load(type: string): Known {
    return getOrCreate(this.known, type, () => runSync(this.make(type)));
  }

  private *makeAll(types: Iterable<string>): Incremental {
    for (const type of types) if (!this.known.has(type)) this.known.set(type, yield* this.make(type));
  }

  private *make(type: string): Incremental<Known> {
    const json = this.source.schemaOf(type) ?? (type === STRING_TYPE ? { type: 'string' } : undefined);
    const schema = json && new TypeSchema(json);
    const found = this.source.samplesOf(type);
    const samples = Array.isArray(found) ? found : yield* found;
    const examples = yield* fitting(
      [...(Array.isArray(json?.examples) ? json.examples : []), ...samples],
      schema,
    );
    const { values: made = [], limit } = schema ? yield* generateValues(schema, this.seed) : {};
    const ranked = yield* byNovelty(made);
    const lengths = ranked.map((one) => JSON.stringify(one).length);
    const smallest = lengths.indexOf(Math.min(...lengths));
    const first = [
      ...examples.slice(0, 3),
      ...ranked.slice(smallest, smallest + 1),
      ...ranked.slice(0, MOST_RANKED),
    ];
    const values = [
      ...new Map([...first, ...examples, ...ranked].map((one) => [JSON.stringify(one), one])).values(),
    ];
    if (!JSON.stringify(json ?? {}).includes('"format":"')) return { schema, values, limit };
    const texts = new Set<string>();
    for (const value of values) {
      yield;
      for (const text of textsIn(value)) texts.add(text);
    }
    return { schema, values, limit, texts };
  }
}
