import { z } from 'zod';

const cache = new WeakMap<z.ZodType, z.ZodType>();

/** The same schema with a generated fast path, made on first use so that start-up does not pay for it. */
export function compiled<T>(schema: z.ZodType<T>): z.ZodType<T> {
  let fast = cache.get(schema) as z.ZodType<T> | undefined;
  if (!fast) cache.set(schema, (fast = z.compile(schema)));
  return fast;
}
