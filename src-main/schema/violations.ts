// Ajv's errors as sentences: where the value is wrong, what was expected, and what may have been meant.
import type { ErrorObject } from 'ajv';
import { pointerBelow } from '../common/json/json-pointer.js';
import { didYouMean, nearest } from '../common/text/nearest.js';
import { listOf, plural, quote, truncate } from '../common/text/words.js';
import type { SchemaViolation } from '../framework/resolving/type-checks.js';
import { isObject, type Json } from '../protocol/values.js';

/** The errors of a value against the part of a schema that a `$ref` names. */
export type Validate = (reference: string, value: unknown) => ErrorObject[];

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
const BOUNDS: Record<string, string> = { '>=': 'at least', '<=': 'at most', '>': 'above', '<': 'below' };

const placeOf = (pointer: string): string => truncate(pointer, 200) || 'the value';
const isChoice = ({ keyword }: ErrorObject): boolean => keyword === 'anyOf' || keyword === 'oneOf';
const isWithin = (pointer: string, inner: string): boolean =>
  inner === pointer || inner.startsWith(`${pointer}/`);

function shown(value: unknown): string {
  if (typeof value === 'object' && value !== null) return Array.isArray(value) ? 'a list' : 'an object';
  return truncate(JSON.stringify(value), 60);
}

export function explain(validate: Validate, value: Json): SchemaViolation[] {
  const errors = validate('#', value);
  if (errors.length === 0) return [];
  const all = violationsIn(errors, '', validate);
  // A misspelt key is seen twice: as unknown, and in the place of a missing one.
  const typos = new Map(all.filter(({ meant }) => meant).map((typo) => [typo.pointer, typo]));
  const found = new Map(all.map((one) => typos.get(one.pointer) ?? one).map((one) => [one.message, one]));
  return found.size > 0
    ? [...found.values()].slice(0, MOST_VIOLATIONS)
    : [{ pointer: '', message: 'the value does not fit.' }];
}

function violationsIn(errors: ErrorObject[], base: string, validate: Validate): SchemaViolation[] {
  // Ajv lists a summary error, such as that of `anyOf`, after the errors that it covers. Keep only the summary.
  const outermost: ErrorObject[] = [];
  for (const error of errors) {
    const sumsUp = isChoice(error) || error.keyword === 'contains' || error.keyword === 'propertyNames';
    const isPart = (earlier: ErrorObject | undefined): boolean =>
      earlier !== undefined &&
      isWithin(error.instancePath, earlier.instancePath) &&
      earlier.parentSchema !== error.parentSchema &&
      (error.keyword !== 'propertyNames' || earlier.propertyName !== undefined);
    while (sumsUp && isPart(outermost.at(-1))) outermost.pop();
    if (error.keyword !== 'if') outermost.push(error);
  }
  return outermost.slice(0, MOST_VIOLATIONS).flatMap((error) => {
    const pointer = base + error.instancePath;
    return isChoice(error) ? explainChoice(error, pointer, validate) : [describe(error, pointer)];
  });
}

/** Explains the branch that the value is closest to, since that branch was probably meant. */
function explainChoice(
  { schema, data, params }: ErrorObject,
  pointer: string,
  validate: Validate,
): SchemaViolation[] {
  if (params.passingSchemas) {
    const message = `${placeOf(pointer)} fits several of the choices in "oneOf", and must fit just one.`;
    return [{ pointer, message }];
  }
  const isOtherKind = ({ keyword }: ErrorObject): boolean => ['type', 'const', 'enum'].includes(keyword);
  const weightOf = (error: ErrorObject): number => {
    if (!isOtherKind(error)) return 1;
    if (error.instancePath === '') return 1e6;
    return error.keyword === 'type' ? 1 : 1e3;
  };
  const distance = (errors: ErrorObject[]): number => errors.reduce((sum, error) => sum + weightOf(error), 0);
  const branches = (schema as { $ref: string }[])
    .map(({ $ref }) => validate($ref, data))
    .sort((a, b) => distance(a) - distance(b));
  const [closest = []] = branches;
  const decisive = closest.find(
    (error) => isOtherKind(error) && (error.instancePath === '' || error.keyword !== 'type'),
  );
  const alike = branches.map((errors) =>
    errors.filter((error) => isOtherKind(error) && error.instancePath === decisive?.instancePath).at(-1),
  );
  if (!decisive || alike.includes(undefined)) return violationsIn(closest, pointer, validate);
  return [wrongKind(alike as ErrorObject[], pointer + decisive.instancePath, decisive.data)];
}

function wrongKind(errors: ErrorObject[], pointer: string, data: unknown): SchemaViolation {
  const values = errors.flatMap(({ keyword, schema }): unknown[] => {
    if (keyword === 'enum') return schema as unknown[];
    if (keyword === 'const') return [schema];
    return [];
  });
  const kinds = errors.flatMap(({ keyword, schema }) =>
    keyword === 'type' ? [schema as string | string[]].flat() : [],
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
function keyDifferences({ data, parentSchema }: ErrorObject): { unknown: string[]; absent: string[] } {
  const given = Object.keys(isObject(data) ? data : {}).slice(0, 1000);
  const { properties = {}, required = [] } = parentSchema as { properties?: object; required?: string[] };
  const declared = new Set([...required, ...Object.keys(properties)]);
  return {
    unknown: given.filter((key) => !declared.has(key)),
    absent: [...declared].filter((key) => !given.includes(key)),
  };
}

/** The key that was probably meant: a near spelling, or else the only candidate if it has the same first letter. */
function likeliest(key: string, others: string[]): string | undefined {
  const alike = others.filter((other) => other.charAt(0).toLowerCase() === key.charAt(0).toLowerCase());
  const [near] = nearest(key, key.length > 1 ? others : alike);
  return near ?? (others.length === 1 ? alike[0] : undefined);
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

function describe(error: ErrorObject, pointer: string): SchemaViolation {
  const { keyword, data, schema, parentSchema } = error;
  const params = error.params as Record<string, string | undefined>;
  const limit = Number(params.limit);
  const must = (words: string): SchemaViolation => ({
    pointer,
    message: `${placeOf(pointer)} must ${words}.`,
  });
  const ofKey = (key: string, words: string): SchemaViolation => ({
    pointer: pointerBelow(pointer, key),
    message: `${placeOf(pointerBelow(pointer, key))} ${words}`,
  });
  const bound = keyword.startsWith('min') ? 'at least' : 'at most';
  switch (keyword) {
    case 'type':
    case 'const':
    case 'enum':
      return wrongKind([error], pointer, data);
    case 'required':
    case 'dependencies':
    case 'dependentRequired': {
      const key = params.missingProperty ?? '';
      const written = likeliest(key, keyDifferences(error).unknown);
      if (written !== undefined) return misspelt(pointer, written, key);
      const { type } =
        (parentSchema?.properties as Record<string, { type?: unknown } | undefined> | undefined)?.[key] ?? {};
      const why = params.property === undefined ? '' : `, which ${quote(params.property)} needs`;
      const kind = typeof type === 'string' ? ` It must be ${KINDS[type]}.` : '';
      return ofKey(key, `is missing${why}.${kind}`);
    }
    case 'additionalProperties':
    case 'unevaluatedProperties': {
      const key = params.additionalProperty ?? params.unevaluatedProperty ?? '';
      const meant = likeliest(key, keyDifferences(error).absent);
      const required = (parentSchema?.required ?? []) as string[];
      if (meant !== undefined) return misspelt(pointer, key, meant, required.includes(meant));
      const known = Object.keys((parentSchema?.properties as object | undefined) ?? {})
        .slice(0, MOST_CHOICES)
        .map(quote);
      const hint =
        known.length > 0 && keyword === 'additionalProperties'
          ? ` The keys here are ${listOf(known, 'and')}.`
          : '';
      return ofKey(key, `is unknown.${hint}`);
    }
    case 'minimum':
    case 'maximum':
    case 'exclusiveMinimum':
    case 'exclusiveMaximum':
      return must(`be ${BOUNDS[params.comparison ?? '']} ${limit}, not ${shown(data)}`);
    case 'multipleOf':
      return must(`be a multiple of ${shown(schema)}, not ${shown(data)}`);
    case 'minLength':
    case 'maxLength':
      return must(`have ${bound} ${plural(limit, 'character')}`);
    case 'minItems':
    case 'maxItems':
    case 'items':
    case 'unevaluatedItems':
      return must(`have ${bound} ${plural(limit, 'item')}`);
    case 'minProperties':
    case 'maxProperties':
      return must(`have ${bound} ${plural(limit, 'key')}`);
    case 'pattern':
      return must(`match the pattern ${quote(String(schema))}, and ${shown(data)} does not`);
    case 'uniqueItems':
      return must(`have no item twice, but items ${params.j} and ${params.i} are equal`);
    case 'propertyNames':
      return must(`not have the key ${quote(params.propertyName ?? '')}`);
    case 'contains':
      return must(`have as many items that fit "contains" as the schema asks`);
    case 'not':
      return must('not be what the schema describes under "not"');
    default:
      return must('be left out');
  }
}
