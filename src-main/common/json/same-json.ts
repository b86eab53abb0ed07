import type { Json } from '../../protocol/values.js';

/** Whether two JSON values are equal, whatever the order of their keys. An undefined member is an absent one. */
export function sameJson(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b || Array.isArray(a) !== Array.isArray(b))
    return false;
  if (Array.isArray(a) && Array.isArray(b))
    return a.length === b.length && a.every((item, index) => sameJson(item, b[index]));
  const defined = (value: object): [string, unknown][] =>
    Object.entries(value).filter(([, member]) => member !== undefined);
  const members = defined(a);
  return (
    members.length === defined(b).length &&
    members.every(([key, member]) => Object.hasOwn(b, key) && sameJson(member, Reflect.get(b, key)))
  );
}

/** JSON text with sorted keys, which is the same for values that are equal. */
export function sortedJson(value: Json): string {
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  if (Array.isArray(value)) return `[${value.map(sortedJson).join()}]`;
  const members = Object.entries(value).map(
    ([key, member]) => `${JSON.stringify(key)}:${sortedJson(member)}`,
  );
  return `{${members.sort().join()}}`;
}
