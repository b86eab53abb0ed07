// JSON Pointer (RFC 6901). Writes copy what they change, and a key such as `__proto__` is only a key.
import { invalidCommand, limitExceeded } from '../../protocol/errors.js';
import { MAX_NESTING } from '../../protocol/limits.js';
import { own, type Json } from '../../protocol/values.js';
import { quote } from '../text/words.js';

const INDEX = /^(?:0|[1-9]\d*)$/;

export function parsePointer(pointer: string): string[] {
  if (!/^(?:\/|$)/.test(pointer) || /~(?![01])/.test(pointer)) {
    throw invalidCommand(
      `${quote(pointer)} is not a JSON pointer. Write it like "/guests/0/name", with ~0 for ~ and ~1 for /.`,
    );
  }
  const steps = pointer.split('/').slice(1);
  if (steps.length > MAX_NESTING) throw limitExceeded(`JSON nesting is limited to ${MAX_NESTING} levels.`);
  return steps.map((step) => step.replaceAll('~1', '/').replaceAll('~0', '~'));
}

/** The pointer to a member of what `pointer` leads to. */
export function pointerBelow(pointer: string, key: string): string {
  return `${pointer}/${key.replaceAll('~', '~0').replaceAll('/', '~1')}`;
}

export function getAt(document: Json | undefined, steps: readonly string[]): Json | undefined {
  let current = document;
  for (const step of steps) {
    if (Array.isArray(current)) current = INDEX.test(step) ? current[Number(step)] : undefined;
    else current = typeof current === 'object' && current !== null ? own(current, step) : undefined;
  }
  return current;
}

/**
 * Sets a value, making the objects on the way to it; or, given undefined, erases it.
 * It adds each object and list that it copies to `copies`. A later call with the same set changes those in place.
 */
export function withValueAt(
  document: Json | undefined,
  steps: readonly string[],
  value: Json | undefined,
  copies?: Set<Json>,
): Json | undefined {
  const [step, ...rest] = steps;
  if (step === undefined) return value;
  if (value === undefined && getAt(document, steps) === undefined) return document;

  const container = document ?? (step === '-' ? [] : {});
  if (typeof container !== 'object') {
    throw invalidCommand(
      `The pointer cannot go on to ${quote(step)}: what holds it is a ${typeof container}, not an object or a list.`,
    );
  }
  const child = withValueAt(getAt(container, [step]), rest, value, copies);
  let copy = container;
  if (!copies?.has(container)) copy = Array.isArray(container) ? container.slice() : { ...container };
  copies?.add(copy);
  if (Array.isArray(copy)) copy.splice(placeIn(copy, step), 1, ...(child === undefined ? [] : [child]));
  else if (child === undefined) delete copy[step];
  else
    Object.defineProperty(copy, step, { value: child, enumerable: true, writable: true, configurable: true });
  return copy;
}

function placeIn({ length }: Json[], step: string): number {
  if (step === '-') return length;
  if (INDEX.test(step) && Number(step) <= length) return Number(step);
  throw invalidCommand(
    `${quote(step)} is no place in a list of ${length}. Use 0 to ${length}, or "-" for the end.`,
  );
}
