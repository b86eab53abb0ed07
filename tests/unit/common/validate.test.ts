import { expect, test } from 'vitest';
import { z } from 'zod';
import { validate } from '../../../src-main/common/validate.js';
import { stub } from '../../../src-main/protocol/schemas/debugging.js';
import { recordOf } from '../../../src-main/protocol/schemas/intent.js';

test.each<[z.ZodType, unknown, string]>([
  [stub, { delayMs: -1 }, 'it.delayMs: must be at least 0.'],
  [stub, { delayMs: 4_000_000 }, 'it.delayMs: must be at most 3,600,000.'],
  [stub, { delayMs: 1.5 }, 'it.delayMs: must be a whole number.'],
  [recordOf(stub), { a: { delayMs: -1 } }, 'it.a.delayMs: must be at least 0.'],
  [z.number().positive(), 0, 'it: must be more than 0.'],
  [z.string().min(1), '', 'it: must not be empty.'],
  [z.string().max(1000), 'x'.repeat(1001), 'it: is limited to 1,000 characters.'],
  [z.array(z.string()).min(2), [], 'it: needs at least 2 items.'],
  [z.enum(['up', 'down']), 'left', 'it: must be "up" or "down".'],
  [z.string().regex(/^a/), 'b', 'it: is not in the expected form.'],
  [z.string().max(1, 'has a message of its own'), 'ab', 'it: has a message of its own.'],
])('a wrong value is refused in plain words: case %#', (schema, value, message) => {
  expect(() => validate(schema, value, 'it')).toThrow(message);
});
