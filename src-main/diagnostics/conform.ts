import { z } from 'zod';
import { getAt } from '../common/json/json-pointer.js';
import { didYouMean, editDistance, nearest } from '../common/text/nearest.js';
import { listOf, quote } from '../common/text/words.js';
import { describeIssue } from '../common/text/zod-issues.js';
import { compiled } from '../protocol/schemas/compiled.js';
import { recordEntries } from '../protocol/schemas/intent.js';
import type { Fix } from '../protocol/schemas/modules.js';
import { isObject, type Json } from '../protocol/values.js';
import type { Reporter } from './reporter.js';
import { looseKey, type Path } from './source.js';

/**
 * Checks a value against its definition, and reports each problem at its place. Returns the value with its
 * keys spelt as defined, or undefined if it does not fit.
 */
export function conform<T>(
  schema: z.ZodType<T>,
  value: unknown,
  path: Path,
  reporter: Reporter,
): T | undefined {
  const respelt = respell(schema, value, path, reporter);
  const parsed = compiled(schema).safeParse(respelt);
  if (parsed.success) return parsed.data;
  for (const issue of parsed.error.issues.flatMap(withinUnion)) {
    const inner = issue.path.filter((step) => typeof step !== 'symbol');
    reportIssue(issue, getAt(respelt as Json, inner.map(String)), [...path, ...inner], reporter);
  }
  return undefined;
}

/** If a value has the shape of one option of a union, returns that option's issues, which are more specific. */
function withinUnion(issue: z.core.$ZodIssue): z.core.$ZodIssue[] {
  const fitting =
    issue.code === 'invalid_union'
      ? issue.errors.find((issues) =>
          issues.every(({ code, path }) => code !== 'invalid_type' || path.length > 0),
        )
      : undefined;
  return (
    fitting?.flatMap((inner) => withinUnion({ ...inner, path: [...issue.path, ...inner.path] })) ?? [issue]
  );
}

/** Looks a key up as `conform` does: exactly, or else ignoring case and separators. */
export function field(value: unknown, key: string): unknown {
  if (!isObject(value)) return undefined;
  if (Object.hasOwn(value, key)) return value[key];
  const wanted = looseKey(key);
  const written = Object.keys(value)
    .filter((candidate) => looseKey(candidate) === wanted)
    .at(-1);
  return written === undefined ? undefined : value[written];
}

function respell(schema: unknown, value: unknown, path: Path, reporter: Reporter): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (schema instanceof z.ZodOptional || schema instanceof z.ZodDefault) {
    return respell(schema.unwrap(), value, path, reporter);
  }
  if (schema instanceof z.ZodUnion) {
    const option = schema.options.find(
      (candidate) => candidate instanceof (Array.isArray(value) ? z.ZodArray : z.ZodObject),
    );
    return respell(option, value, path, reporter);
  }
  if (schema instanceof z.ZodArray && Array.isArray(value)) {
    return value.map((item, index) => respell(schema.element, item, [...path, index], reporter));
  }
  if (!isObject(value)) return value;
  if (schema instanceof z.ZodObject) return respellObject(schema, value, path, reporter);
  const entry = schema instanceof z.ZodType ? recordEntries.get(schema) : undefined;
  if (!entry) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [key, respell(entry, item, [...path, key], reporter)]),
  );
}

function respellObject(
  schema: z.ZodObject,
  value: Record<string, unknown>,
  path: Path,
  reporter: Reporter,
): unknown {
  const shape: Record<string, unknown> = schema.shape;
  const respelt: Record<string, unknown> = {};
  for (const written of Object.keys(value)) {
    const key = Object.hasOwn(shape, written)
      ? written
      : recognise(schema, value, [...path, written], reporter);
    if (key !== undefined) respelt[key] = respell(shape[key], value[written], [...path, written], reporter);
  }
  return respelt;
}

/** Reports a key that the definition lacks, and returns the key it is to be read as, if any. */
function recognise(
  schema: z.ZodObject,
  siblings: object,
  path: Path,
  reporter: Reporter,
): string | undefined {
  const written = String(path.at(-1));
  const keys = Object.keys(schema.shape);
  const absent = keys.filter((key) => !Object.hasOwn(siblings, key));
  const meant = absent.find((key) => looseKey(key) === looseKey(written));
  if (meant !== undefined) {
    const message = `${quote(written)} is read as "${meant}"; keys are case-sensitive and spelt exactly.`;
    reporter.atKey('key-spelling', path, message, () => [reporter.rename('sure', path, meant)]);
    return meant;
  }
  const [close] = nearest(written, absent);
  const isTypo = close !== undefined && editDistance(written, close) === 1;
  // An open object, such as `program`, may have keys for other tools, so report only a likely typo.
  if (schema.def.catchall instanceof z.ZodUnknown && !isTypo) return undefined;
  const shown = keys.filter((key) => key !== '$schema');
  const hint =
    close === undefined ? ` The keys here are ${listOf(shown, 'and')}.` : ` Did you mean "${close}"?`;
  reporter.atKey('unknown-key', path, `Unknown key ${quote(written)}.${hint}`, () => [
    close === undefined ? undefined : reporter.rename(isTypo ? 'sure' : 'offered', path, close),
    reporter.remove(path, `Remove ${quote(written)}`),
  ]);
  return undefined;
}

const KINDS: Record<string, string> = {
  string: 'a string',
  number: 'a number',
  int: 'a whole number',
  boolean: 'true or false',
  array: 'a list',
  object: 'an object',
};

function kindOf(value: unknown): string {
  if (typeof value === 'string') return `the string ${quote(value)}`;
  if (typeof value !== 'object' || value === null) return String(value);
  return Array.isArray(value) ? 'a list' : 'an object';
}

function subjectOf(path: Path): string {
  const last = path.at(-1);
  if (last === undefined) return 'The file';
  return typeof last === 'string'
    ? quote(last)
    : `Item ${last + 1}${path.length > 1 ? ` of ${quote(String(path.at(-2)))}` : ''}`;
}

function reportIssue(issue: z.core.$ZodIssue, found: unknown, path: Path, reporter: Reporter): void {
  const subject = subjectOf(path);
  if (found === undefined && path.length > 0) {
    const parent = path.slice(0, -1);
    const message = `${subjectOf(parent)} has no ${subject}, which is required.`;
    reporter.atKey('missing-field', path, message, () => [
      path.at(-1) === '@version' ? reporter.insert('sure', parent, '"@version": 2', 'first') : undefined,
    ]);
  } else if (issue.code === 'invalid_type' && issue.message.startsWith('Invalid input')) {
    const quoted = adviceOnQuotes(issue.expected, found);
    const message = `${subject} must be ${KINDS[issue.expected] ?? issue.expected}, not ${kindOf(found)}.${quoted}`;
    reporter.atValue('wrong-type', path, message, () => [retype(issue.expected, found, path, reporter)]);
  } else if (issue.code === 'invalid_value') {
    const allowed = issue.values.map(String);
    const hint = typeof found === 'string' ? didYouMean(found, allowed) : '';
    const choices = issue.values.map((value) => JSON.stringify(value));
    const message = `${subject} must be ${listOf(choices, 'or')}, not ${kindOf(found)}.${hint}`;
    reporter.atValue('invalid-value', path, message, () =>
      nearest(String(found), allowed).map((value) =>
        reporter.rewrite('offered', path, JSON.stringify(value)),
      ),
    );
  } else if (issue.code !== 'custom' || reporter.diagnostics.errors === 0) {
    // A custom rule is skipped after an error, which is often its cause: a misspelt key also gives "expects nothing".
    reporter.atValue('invalid-value', path, `${subject}: ${describeIssue(issue)}.`);
  }
}

function unquoted(expected: string, found: string): string | undefined {
  if (expected === 'boolean') return /^(true|false)$/.exec(found.trim())?.[0];
  return expected === 'number' || expected === 'int' ? /^(0|[1-9]\d*)$/.exec(found.trim())?.[0] : undefined;
}

function adviceOnQuotes(expected: string, found: unknown): string {
  if (typeof found === 'string' && unquoted(expected, found)) return ' Remove the quotes.';
  return expected === 'string' && typeof found !== 'object' ? ' Put it in quotes.' : '';
}

function retype(expected: string, found: unknown, path: Path, reporter: Reporter): Fix | undefined {
  const bare = typeof found === 'string' ? unquoted(expected, found) : undefined;
  if (bare) return reporter.rewrite('sure', path, bare, 'Remove the quotes');
  if (expected === 'array' && (typeof found === 'string' || isObject(found))) {
    return reporter.rewrite('offered', path, `[${reporter.written(path)}]`, 'Put it in a list');
  }
  if (expected !== 'string') return undefined;
  if (typeof found === 'number')
    return reporter.rewrite('offered', path, `"${reporter.written(path)}"`, 'Put it in quotes');
  const [only, ...others] = Array.isArray(found) ? (found as unknown[]) : [];
  return typeof only === 'string' && others.length === 0
    ? reporter.rewrite('sure', path, JSON.stringify(only))
    : undefined;
}
