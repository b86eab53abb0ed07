// Generates the valid values of one schema, in short steps and bounded memory, whatever the schema asks for.
import fc from 'fast-check';
import type { Json } from '../../protocol/values.js';
import { spend, withinTime } from '../../schema/time-limit.js';
import type { TypeSchema } from '../../schema/type-schema.js';
import { processorTime } from '../../timing/clock.js';
import type { Incremental } from '../../timing/incremental.js';
import { LEAN_DEPTH, valuesFor } from './schema-values.js';
import { SIZE_LIMIT, ValueSize } from './value-size.js';

const ATTEMPTS = 200;
/** All the attempts together may be as large as this many of the largest values. */
const MOST_SHARES = 10;
/** The host answers nothing while one value is made or checked. */
export const STEP_MS = 200;
/** The attempts that run out of time may use this much in all. It is processor time, so a busy machine gives up no sooner. */
const MOST_WASTED_MS = 3 * STEP_MS;

export interface Generated {
  values: Json[];
  /** The limit that some attempt ran into, as the end of a sentence. */
  limit?: string;
}

export function* generateValues(schema: TypeSchema, seed: number): Incremental<Generated> {
  const size = new ValueSize();
  let leanDepth = LEAN_DEPTH;
  let arbitrary = valuesFor(schema.json, size, leanDepth);
  const values: Json[] = [];
  let shares = 0;
  let wastedMs = 0;
  // Each of these remembers all that it made, so it is dropped after its use.
  const attempts = fc.sample(fc.gen(), { seed, numRuns: ATTEMPTS, unbiased: true });
  for (let generate = attempts.shift(); generate; generate = attempts.shift()) {
    if (shares > MOST_SHARES || wastedMs > MOST_WASTED_MS) break;
    yield;
    const began = processorTime();
    size.reset();
    const made = withinTime(
      () => STEP_MS,
      () => {
        // Nothing tells how long the text for a pattern will take, so the watchdog always runs.
        spend(Infinity);
        return { value: generate(() => arbitrary) };
      },
    );
    shares += Math.min(1, size.share);
    if ((!made || size.share > 1) && leanDepth > 0) arbitrary = valuesFor(schema.json, size, --leanDepth);
    yield;
    const value = size.share <= 1 ? made?.value : undefined;
    const fits = value !== undefined && schema.fits(value, STEP_MS);
    if (fits) values.push(value);
    if (!made || fits === undefined) wastedMs += processorTime() - began;
  }
  if (size.wasExceeded) return { values, limit: `has over ${SIZE_LIMIT}` };
  return wastedMs > 0 ? { values, limit: `takes over ${STEP_MS} ms to make or check` } : { values };
}
