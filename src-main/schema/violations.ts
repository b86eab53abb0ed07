// A value's failures as sentences: where the value is wrong, what was expected, and what may have been meant.
import { pointerBelow } from '../common/json/json-pointer.js';
import { didYouMean, nearest } from '../common/text/nearest.js';
import { listOf, plural, quote, truncate } from '../common/text/words.js';
import type { SchemaViolation } from '../framework/resolving/type-checks.js';
import { isObject, own, type Json } from '../protocol/values.js';
import type { Schema } from './keywords.js';
import type { Validator } from './validator.js';
import type { Failure } from './visit.js';

const MOST_VIOLATIONS = 10;
const MOST_CHOICES = 12;
const KINDS: Record<string, string> = {
  object: 'an object',
  array: 'a list',
  string: 'a string',
  number: 'a number',
  integer: 'a whole number',
  boolean: 'true or false',
  null: 'null',
};
const BOUNDS = {
  minimum: 'at least',
  maximum: 'at most',
  exclusiveMinimum: 'above',
  exclusiveMaximum: 'below',
};

const placeOf = (pointer: string): string => truncate(pointer, 200) || 'the value';

function shown(value: unknown): string {
  if (typeof value === 'object' && value !== null) return Array.isArray(value) ? 'a list' : 'an object';
  return truncate(JSON.stringify(value), 60);
}

export function explain(validator: Validator, schema: Schema, value: Json): SchemaViolation[] {
  const failures = validator.failures(schema, value);
  if (failures.length === 0) return [];
  const all = violationsIn(failures, '', validator);
  // A misspelt key is seen twice: as unknown, and in the place of a missing one.
  const typos = new Map(all.filter(({ meant }) => meant).map((typo) => [typo.pointer, typo]));
  const found = new Map(all.map((one) => typos.get(one.pointer) ?? one).map((one) => [one.message, one]));
  return [...found.values()].slice(0, MOST_VIOLATIONS);
}

/** The failures' pointers start at `base`. */
function violationsIn(failures: Failure[], base: string, validator: Validator): SchemaViolation[] {
  return failures.slice(0, MOST_VIOLATIONS).flatMap((failure) => {
    const { keyword, schema, value } = failure;
    const pointer = base + failure.pointer;
    if (keyword === 'anyOf' || keyword === 'oneOf') return explainChoice(failure, pointer, validator);
    const twiceDenied = keyword === 'not' && isObject(schema.not) && Object.keys(schema.not).join() === 'not';
    if (!twiceDenied) return [describe(failure, pointer)];
    return violationsIn(validator.failures((schema.not as { not: Schema }).not, value), pointer, validator);
  });
}

/** Explains the branch that the value is closest to, since that branch was probably meant. */
function explainChoice(
  { keyword, schema, value, indexes = [] }: Failure,
  pointer: string,
  validator: Validator,
): SchemaViolation[] {
  if (indexes.length > 1) {
    const message = `${placeOf(pointer)} fits several of the choices in "oneOf", and must fit just one.`;
    return [{ pointer, message }];
  }
  const isOtherKind = (failure: Failure): boolean => ['type', 'const', 'enum'].includes(failure.keyword);
  const weightOf = (failure: Failure): number => {
    if (!isOtherKind(failure)) return 1;
    if (failure.pointer === '') return 1e6;
    return failure.keyword === 'type' ? 1 : 1e3;
  };
  const distance = (failures: Failure[]): number => failures.reduce((sum, one) => sum + weightOf(one), 0);
  const branches = (schema[keyword] as Schema[])
    .map((branch) => validator.failures(branch, value))
    .sort((a, b) => distance(a) - distance(b));
  const [closest = []] = branches;
  const decisive = closest.find((one) => isOtherKind(one) && (one.pointer === '' || one.keyword !== 'type'));
  const alike = branches.map((failures) =>
    failures.filter((one) => isOtherKind(one) && one.pointer === decisive?.pointer).at(-1),
  );
  if (!decisive || alike.includes(undefined)) return violationsIn(closest, pointer, validator);
  return [wrongKind(alike as Failure[], pointer + decisive.pointer, decisive.value)];
}

function wrongKind(failures: Failure[], pointer: string, data: Json): SchemaViolation {
  const values = failures.flatMap(({ keyword, schema }): unknown[] => {
    if (keyword === 'enum') return schema.enum as Json[];
    if (keyword === 'const') return [schema.const];
    return [];
  });
  const kinds = failures.flatMap(({ keyword, schema }) =>
    keyword === 'type' ? [schema.type as string | string[]].flat() : [],
  );
  const choices = [
    ...new Set([
      ...values.map((value) => truncate(JSON.stringify(value), 60)),
      ...kinds.map((kind) => KINDS[kind] ?? kind),
    ]),
  ];
  const listed =
    choices.length > MOST_CHOICES
      ? [...choices.slice(0, MOST_CHOICES), `one of ${choices.length - MOST_CHOICES} more`]
      : choices;
  const words = values.filter((value) => typeof value === 'string');
  const hint = typeof data === 'string' ? didYouMean(data, words) : '';
  const message = `${placeOf(pointer)} must be ${listOf(listed, 'or')}, not ${shown(data)}.${hint}`;
  return { pointer, message, ...(words.length === 0 && { wrongKind: true }) };
}

/** The value's keys that the schema lacks, and the schema's keys that the value lacks. */
function keyDifferences({ value, schema }: Failure): { unknown: string[]; absent: string[] } {
  const given = Object.keys(isObject(value) ? value : {}).slice(0, 1000);
  const { properties = {}, required = [] } = schema as { properties?: object; required?: string[] };
  const declared = new Set([...required, ...Object.keys(properties)]);
  return {
    unknown: given.filter((key) => !declared.has(key)),
    absent: [...declared].filter((key) => !given.includes(key)),
  };
}

/**
 * The key that was probably meant: a near spelling, or else the only candidate if one is short for the other.
 * Examples are `lat` for `latitude`, and `lon` for `lng`.
 */
function likeliest(key: string, others: string[]): string | undefined {
  const [near] = nearest(key, others);
  const [only] = others;
  return near ?? (others.length === 1 && only !== undefined && isShortForm(key, only) ? only : undefined);
}

function isShortForm(a: string, b: string): boolean {
  const [short = '', long = ''] = [a, b].map((key) => key.toLowerCase()).sort((x, y) => x.length - y.length);
  if (short.length < 3 || short[0] !== long[0]) return false;
  // Two abbreviations of one word may each have a letter that the other lacks.
  if (long.length === 3) return [...short.slice(1)].some((letter) => long.includes(letter, 1));
  return long.startsWith(short) || (!/[aeiou]/.test(short.slice(1)) && hasInOrder(long, short));
}

function hasInOrder(word: string, letters: string): boolean {
  let found = 0;
  for (const letter of word) if (letter === letters[found]) found++;
  return found === letters.length;
}

function misspelt(pointer: string, written: string, meant: string, isRequired = true): SchemaViolation {
  const at = pointerBelow(pointer, written);
  const missing = isRequired ? `, and ${placeOf(pointerBelow(pointer, meant))} is missing` : '';
  return {
    pointer: at,
    meant: pointerBelow(pointer, meant),
    message: `${placeOf(at)} is unknown${missing}. Did you mean ${quote(meant)}?`,
  };
}

function describe(failure: Failure, pointer: string): SchemaViolation {
  const { keyword, value, schema, key = '', neededBy, indexes = [] } = failure;
  const limit = schema[keyword] as number;
  const must = (words: string): SchemaViolation => ({
    pointer,
    message: `${placeOf(pointer)} must ${words}.`,
  });
  const ofKey = (words: string): SchemaViolation => ({
    pointer: pointerBelow(pointer, key),
    message: `${placeOf(pointerBelow(pointer, key))} ${words}`,
  });
  const bound = keyword.startsWith('min') ? 'at least' : 'at most';
  switch (keyword) {
    case 'type':
    case 'const':
    case 'enum':
      return wrongKind([failure], pointer, value);
    case 'required': {
      const written = likeliest(key, keyDifferences(failure).unknown);
      if (written !== undefined) return misspelt(pointer, written, key);
      const { type } = own(schema.properties as Record<string, { type?: unknown }> | undefined, key) ?? {};
      const why = neededBy === undefined ? '' : `, which ${quote(neededBy)} needs`;
      const kind = typeof type === 'string' ? ` It must be ${KINDS[type]}.` : '';
      return ofKey(`is missing${why}.${kind}`);
    }
    case 'additionalProperties':
    case 'unevaluatedProperties': {
      const meant = likeliest(key, keyDifferences(failure).absent);
      const required = (schema.required ?? []) as string[];
      if (meant !== undefined) return misspelt(pointer, key, meant, required.includes(meant));
      const known = Object.keys(schema.properties ?? {})
        .slice(0, MOST_CHOICES)
        .map(quote);
      const hint =
        known.length > 0 && keyword === 'additionalProperties'
          ? ` The keys here are ${listOf(known, 'and')}.`
          : '';
      return ofKey(`is unknown.${hint}`);
    }
    case 'minimum':
    case 'maximum':
    case 'exclusiveMinimum':
    case 'exclusiveMaximum':
      return must(`be ${BOUNDS[keyword]} ${limit}, not ${shown(value)}`);
    case 'multipleOf':
      return must(`be a multiple of ${limit}, not ${shown(value)}`);
    case 'minLength':
    case 'maxLength':
      return must(`have ${bound} ${plural(limit, 'character')}`);
    case 'minItems':
    case 'maxItems':
      return must(`have ${bound} ${plural(limit, 'item')}`);
    case 'items':
      return must(`have at most ${plural(indexes[0] ?? 0, 'item')}`);
    case 'unevaluatedItems': {
      const at = pointerBelow(pointer, String(indexes[0]));
      return { pointer: at, message: `${placeOf(at)} is an item that no part of the schema allows.` };
    }
    case 'minProperties':
    case 'maxProperties':
      return must(`have ${bound} ${plural(limit, 'key')}`);
    case 'pattern':
      return must(`match the pattern ${quote(schema.pattern as string)}, and ${shown(value)} does not`);
    case 'uniqueItems':
      return must(`have no item twice, but items ${indexes.join(' and ')} are equal`);
    case 'propertyNames':
      return must(`not have the key ${quote(key)}`);
    case 'contains':
      return must(`have as many items that fit "contains" as the schema asks`);
    case 'not':
      return must('not be what the schema describes under "not"');
    default:
      return must('be left out');
  }
}
