import { truncate } from '../common/text/words.js';
import { isObject, type Intent, type Json } from '../protocol/values.js';

export function valuesOf({ parameters = {} }: Pick<Intent, 'parameters'>): string {
  return Object.entries(parameters)
    .slice(0, 8)
    .map(([name, { value, entity }]) => entity ?? (preview(value) || `(${name})`))
    .join(', ');
}

/** A value in a few words. An object with a `name` or `title` is shown as that. */
export function preview(value: Json | undefined): string {
  if (value === undefined) return '';
  const named = isObject(value) ? (value.name ?? value.title) : value;
  return truncate(typeof named === 'string' && named ? named : JSON.stringify(value), 80);
}
