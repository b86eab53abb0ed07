// Applies a write to a link's value. The work depends on the size of the written part, not of the whole value.
import { getAt, withValueAt } from '../../common/json/json-pointer.js';
import { sameJson } from '../../common/json/same-json.js';
import { limitExceeded, StoryscopeError } from '../../protocol/errors.js';
import { MAX_FRAME_BYTES, MAX_NESTING } from '../../protocol/limits.js';
import { nestsDeeperThan } from '../../protocol/rpc/nesting.js';
import type { Json } from '../../protocol/values.js';

/** What is reserved for the message around a link's value. */
const ENVELOPE = { levels: 8, bytes: 4096 };

/** A link's value is never changed in place, so its length as JSON can be cached. */
const lengths = new WeakMap<object, number>();

function lengthOf(value: Json | undefined): number {
  if (typeof value !== 'object' || value === null)
    return value === undefined ? 0 : JSON.stringify(value).length;
  const length = lengths.get(value) ?? JSON.stringify(value).length;
  lengths.set(value, length);
  return length;
}

/** How many characters longer the JSON has become. The count may be wrong by one comma. */
function growth(
  before: Json | undefined,
  after: Json | undefined,
  steps: string[],
  isErasure: boolean,
): number {
  const [step, ...rest] = steps;
  if (before === after) return 0;
  if (step === undefined || typeof before !== 'object' || before === null)
    return lengthOf(after) - lengthOf(before);
  const overhead = Array.isArray(before) ? 1 : JSON.stringify(step).length + 2;
  const was = getAt(before, [step]);
  if (isErasure && rest.length === 0) return -lengthOf(was) - overhead;
  const now = Array.isArray(after) && step === '-' ? after.at(-1) : getAt(after, [step]);
  return was === undefined ? lengthOf(now) + overhead : growth(was, now, rest, isErasure);
}

function tooLarge(limit: string): StoryscopeError {
  return limitExceeded(`A link's value has to fit a frame: ${limit}.`);
}

export interface WriteResult {
  document: Json | undefined;
  isSame: boolean;
  /** The length of the document as JSON. Set only after a write at a pointer. */
  length?: number;
}

/** An undefined `value` erases. */
export function write(before: Json | undefined, steps: string[], value: Json | undefined): WriteResult {
  const document = withValueAt(before, steps, value);
  const levels = MAX_NESTING - ENVELOPE.levels;
  if (value !== undefined && (steps.length > levels || nestsDeeperThan(value, levels - steps.length)))
    throw tooLarge(`${levels} levels of nesting`);
  const isSame = sameJson(value, getAt(before, steps));
  if (steps.length === 0) return { document, isSame };
  const length = lengthOf(before) + growth(before, document, steps, value === undefined);
  if (length > MAX_FRAME_BYTES - ENVELOPE.bytes) throw tooLarge('16 MiB');
  if (typeof document === 'object' && document !== null) lengths.set(document, length);
  return { document, isSame, length };
}
