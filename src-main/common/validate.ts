import type { z } from 'zod';
import { StoryscopeError } from '../protocol/errors.js';
import { compiled } from '../protocol/schemas/compiled.js';
import { nearest } from './text/nearest.js';
import { listOf, quote } from './text/words.js';
import { describeIssue } from './text/zod-issues.js';

/** Keys that people misspell in a call, to suggest from. */
const COMMON_KEYS = [
  'action',
  'handler',
  'parameters',
  'type',
  'value',
  'entity',
  'story',
  'name',
  'intent',
  'after',
  'limit',
  'path',
];

/** Checks a value that comes from outside. The error names the first wrong place, as a path from `subject`. */
export function validate<T>(schema: z.ZodType<T>, value: unknown, subject = ''): T {
  const parsed = compiled(schema).safeParse(value);
  if (parsed.success) return parsed.data;
  const [issue] = parsed.error.issues;
  const place = [subject, ...(issue?.path ?? [])]
    .filter((step) => step !== '')
    .map(String)
    .join('.');
  const limit = issue?.code === 'too_big' && place !== 'story';
  const otherwise = limit ? 'LIMIT_EXCEEDED' : 'INVALID_COMMAND';
  const status = place === 'story' ? 'INVALID_STORY_ID' : otherwise;
  throw new StoryscopeError(status, `${place || 'params'}: ${issue ? describe(issue) : 'is not valid'}`);
}

function describe(issue: z.core.$ZodIssue): string {
  if (issue.code !== 'unrecognized_keys') return `${describeIssue(issue)}.`;
  const [meant] = nearest(issue.keys[0] ?? '', COMMON_KEYS).filter((key) => key !== issue.keys[0]);
  const shape = /^expected (.+)/.exec(issue.message)?.[1];
  const advice = shape ? ` Write ${shape}.` : '';
  const hint = meant ? ` Did you mean "${meant}"?` : advice;
  return `unknown key ${listOf(issue.keys.slice(0, 5).map(quote), 'and')}.${hint}`;
}
