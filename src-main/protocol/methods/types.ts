import { z } from 'zod';
import { json, text } from '../schemas/intent.js';
import { method } from './method.js';

const entityType = z.object({
  name: z.string(),
  /** Draft 2020-12, where each `$ref` is `#` or `#/$defs/<name>`. Null if the schema is missing or has errors. */
  schema: json.nullable(),
  /** Where its schema is written; null if it has none. */
  source: z.object({ file: z.string(), line: z.int(), column: z.int() }).nullable(),
  /** The URLs of the modules that take or return it. */
  modules: z.array(z.string()),
});

const violation = z.object({
  /** A JSON pointer into the value. */
  pointer: z.string(),
  message: z.string(),
  /** For a misspelt key: the pointer that may have been meant. */
  meant: z.string().optional(),
});

export type EntityType = z.infer<typeof entityType>;
export type Violation = z.infer<typeof violation>;

export const typeMethods = {
  'type.list': method(
    'console',
    'Lists the types that have a schema or that a module uses.',
    {},
    z.object({ types: z.array(entityType) }),
  ),
  'type.check': method(
    'any',
    "Says where a value breaks a type's schema, each place as a JSON pointer.",
    { type: text, value: json },
    z.object({ violations: z.array(violation) }),
  ),
  'type.infer': method(
    'console',
    'Writes a first schema for a type that has none, from the values of it in stories and scenarios.',
    { type: text },
    z.object({ file: z.string(), values: z.int() }),
  ),
} as const;
