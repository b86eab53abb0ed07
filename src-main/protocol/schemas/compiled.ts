import { z } from 'zod';

const cache = new WeakMap<z.ZodType, z.ZodType>();

/** The same schema with a generated fast path, made on first use so that start-up does not pay for it. */
export function compiled<T>(schema: z.ZodType<T>): z.ZodType<T> {
  if (!cache.has(schema)) cache.set(schema, z.compile(schema));
  return cache.get(schema) as z.ZodType<T>;
}
