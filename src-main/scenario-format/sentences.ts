// A scenario's texts and values as a person would say them.
import { listOf } from '../common/text/words.js';
import { isObject } from '../protocol/values.js';
import { ANY, REFERENCE, wildcardOf } from './variables.js';

/** A wildcard is shown as `…`, and a variable as `‹name›`. */
export function inWords(text: string): string {
  return text.replace(REFERENCE, (written, name: string | undefined) => {
    const wildcard = wildcardOf(name ?? '');
    if (name === undefined) return written;
    return wildcard ? `…${wildcard.saves === undefined ? '' : ` (saved as ${wildcard.saves})`}` : `‹${name}›`;
  });
}

export function valueInWords(value: unknown, nested = false): string {
  if (value === ANY) return 'anything';
  if (typeof value === 'string')
    return /^\$\{[^{}]*\}$/.test(value) ? inWords(value).replace('…', 'anything') : `“${inWords(value)}”`;
  if (value === null) return 'nothing';
  if (!Array.isArray(value) && !isObject(value)) return JSON.stringify(value);
  const parts = Array.isArray(value)
    ? value.map((item) => valueInWords(item, true))
    : Object.entries(value).flatMap(([key, item]) =>
        item === undefined ? [] : [`${key} ${valueInWords(item, true)}`],
      );
  if (parts.length === 0) return Array.isArray(value) ? 'an empty list' : 'any object';
  return nested ? `(${parts.join(', ')})` : listOf(parts, 'and');
}
