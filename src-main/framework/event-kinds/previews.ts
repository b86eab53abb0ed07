import { plural, truncate } from '../../common/text/words.js';
import type { Failure } from '../../protocol/errors.js';
import type { Thrown } from '../../protocol/schemas/thrown.js';
import type { Intent, Json } from '../../protocol/values.js';

/** A value with more characters of JSON than this is shown, and replayed, as a preview. */
export const LARGE_VALUE = 16 * 1024;
const STRING_LENGTH = 400;
const CHILDREN = 25;
const NODES = 200;

/** The start of a value, with a note of what was cut. Its size is bounded, whatever the value's. */
export function abridgeValue(value: Json, budget = { nodes: NODES }): Json {
  budget.nodes--;
  if (typeof value === 'string') {
    return value.length > STRING_LENGTH
      ? `${value.slice(0, STRING_LENGTH)}… (${plural(value.length, 'character')})`
      : value;
  }
  if (typeof value !== 'object' || value === null) return value;
  const children: [string, Json][] = Array.isArray(value)
    ? value.slice(0, CHILDREN).map((item) => ['', item])
    : Object.entries(value).slice(0, CHILDREN);
  const kept: [string, Json][] = [];
  for (const [key, child] of children) {
    if (budget.nodes > 0) kept.push([truncate(key, STRING_LENGTH), abridgeValue(child, budget)]);
  }
  const cut = (Array.isArray(value) ? value.length : Object.keys(value).length) - kept.length;
  if (cut > 0) kept.push(['…', `… ${cut.toLocaleString('en-US')} more`]);
  return Array.isArray(value) ? kept.map(([, item]) => item) : Object.fromEntries(kept);
}

/** The whole value if it is small, or else a preview. */
export function previewOf(value: Json | undefined): { value: Json | undefined; abridged: boolean } {
  const abridged = value !== undefined && JSON.stringify(value).length > LARGE_VALUE;
  return { value: abridged ? abridgeValue(value) : value, abridged };
}

export function abridgeIntent(intent: Intent): Intent {
  if (!intent.parameters) return intent;
  const parameters = Object.entries(intent.parameters).map(
    ([name, parameter]) => [name, { ...parameter, value: abridgeIfAny(parameter.value) }] as const,
  );
  return { ...intent, parameters: Object.fromEntries(parameters) };
}

export function abridgeIfAny(value: Json | undefined): Json | undefined {
  return value === undefined ? undefined : abridgeValue(value);
}

/** Shortens the event's error message and stack. */
export function abridgeFailure<Event extends { error?: Failure; thrown?: Thrown }>(event: Event): Event {
  const { error, thrown } = event;
  return {
    ...event,
    ...(error && { error: { ...error, message: truncate(error.message, 10 * STRING_LENGTH) } }),
    ...(thrown && { thrown: { ...thrown, stack: truncate(thrown.stack, 10 * STRING_LENGTH) } }),
  };
}
