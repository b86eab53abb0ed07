import { z } from 'zod';
import { STATUSES } from '../errors.js';
import { MAX_NAME_LENGTH, MAX_PATH_DEPTH } from '../limits.js';
import { isObject, type AddResult, type Intent, type Json, type Parameter } from '../values.js';
import { compiled } from './compiled.js';

/** Any JSON. It came from a parser, so there is nothing to check and no reason to copy it. */
export const json = z.custom<Json>((value) => value !== undefined, 'a value is required');

export const text = z.string().min(1, 'must not be empty');
export const variableName = z.string().regex(/^[A-Za-z_]\w*$/, 'must be the name of an environment variable');
export const seq = z.int().min(0);

export const name = text
  .max(MAX_NAME_LENGTH, `is limited to ${MAX_NAME_LENGTH} characters`)
  .regex(/^[^\p{Cc}\p{Cs}]*$/u, 'must not hold control characters');

export const instancePath = z.array(name).max(MAX_PATH_DEPTH + 1);

export const status = z.enum(STATUSES);
export const failure = z.object({ status, message: z.string() });
export const outcome = z.enum(['launched', 'reused', 'replaced']);

/** `z.record`, but the object passes through as it is: zod would drop a key named `__proto__`. */
export function recordOf<T>(entry: z.ZodType<T>): z.ZodType<Record<string, T>> {
  const record = z.custom<Record<string, T>>(isObject, 'expected an object with a key for each name');
  const checked = record.superRefine((value, context) => {
    for (const [key, item] of Object.entries(value)) {
      for (const issue of compiled(entry).safeParse(item).error?.issues ?? []) {
        context.addIssue({ ...issue, path: [key, ...issue.path] });
      }
    }
  });
  recordEntries.set(checked, entry);
  return checked;
}

/** The entry schema of each `recordOf`, for tools that walk a schema. */
export const recordEntries = new WeakMap<object, z.ZodType>();

export const offeredTypes = z.union([text, z.array(text).min(1)], 'expected a type, or a list of types');

export const parameter: z.ZodType<Parameter> = z
  .strictObject(
    {
      type: offeredTypes.optional().describe('The type offered, or several.'),
      value: json.optional().describe('Any JSON.'),
      entity: text.optional().describe('A reference to an entity in the same story.'),
    },
    'expected {type, value}, {value}, {entity} or {type}',
  )
  .refine(
    (given) => given.entity === undefined || given.value === undefined,
    'has both "value" and "entity"',
  );

export const intentFields = {
  action: text.optional().describe('What should be done, such as com.fuchsia.navigate.'),
  handler: text.optional().describe('The module to use: its URL, package name or manifest name.'),
  parameters: recordOf(parameter).optional().describe('The values, by parameter name.'),
};

export const intent: z.ZodType<Intent> = z
  .strictObject(intentFields)
  .refine(
    (given) => given.action !== undefined || given.handler !== undefined,
    'needs an "action" or a "handler"',
  );

export const addResult: z.ZodType<AddResult> = z.object({
  outcome,
  url: z.string(),
  path: instancePath,
  result: json,
});

export const reason = z.object({
  code: z.enum(['missing-parameter', 'undeclared-parameter', 'type-mismatch', 'invalid-manifest']),
  message: z.string(),
});

/** How a value breaks the schema of its type. */
export const typeMismatch = z.object({
  type: z.string(),
  /** A JSON pointer into the value. */
  pointer: z.string(),
  message: z.string(),
  parameter: z.string().optional(),
});

export const resolution = z.object({
  status: z.union([z.literal('OK'), status]),
  message: z.string().optional(),
  /** Best first. `why` says what put each one in its place. */
  candidates: z.array(z.object({ url: z.string(), why: z.string() })),
  rejected: z.array(z.object({ url: z.string(), reasons: z.array(reason) })),
  /** When no module declares the action: the declared ones that are most like it. */
  nearestActions: z.array(z.string()),
  warnings: z.array(z.string()),
  /** A parameter breaks its schema: the reason for `TYPE_MISMATCH` or, where the settings allow it, a warning. */
  mismatch: typeMismatch.optional(),
  /** The parameters' types whose definitions have errors, so that their values are not checked. */
  unchecked: z.array(z.string()).optional(),
  /** How many candidates and rejections a stored explanation leaves out. */
  omitted: z.int().optional(),
});

export type TypeMismatch = z.infer<typeof typeMismatch>;
export type Reason = z.infer<typeof reason>;
export type Resolution = z.infer<typeof resolution>;
