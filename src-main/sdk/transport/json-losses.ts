import { invalidCommand } from '../../protocol/errors.js';
import { MAX_NESTING } from '../../protocol/limits.js';
import { placeOf, type ValuePath } from '../../protocol/places.js';

/** A list of a thousand NaNs is one mistake. */
const MOST_REPORTED = 5;

const REMEDIES: Record<string, string> = {
  Map: 'Use Object.fromEntries.',
  Set: 'Spread it into a list.',
  Promise: 'Is an await missing?',
  Error: 'Send its message, or throw it.',
};

/**
 * Lists the places where JSON would change a value, such as NaN to null. Throws for a cycle or a BigInt. An
 * undefined member is not reported, and an object with `toJSON` is judged by what that returns.
 */
export function jsonLosses(value: unknown, root: ValuePath): string[] {
  const losses: string[] = [];
  const path = [...root];
  const ancestors: object[] = [];
  let count = 0;

  const lose = (was: string, becomes: string, remedy?: string): void => {
    if (++count <= MOST_REPORTED)
      losses.push(`${placeOf(path)} is ${was}, which JSON ${becomes}.${remedy ? ` ${remedy}` : ''}`);
  };

  const visitMembers = (object: object): void => {
    if (ancestors.includes(object))
      throw invalidCommand(`${placeOf(path)} is circular: it holds itself, which JSON cannot.`);
    // The host refuses anything deeper.
    if (ancestors.length > MAX_NESTING) return;
    ancestors.push(object);
    const isList = Array.isArray(object);
    for (const key of isList ? object.keys() : Object.keys(object)) {
      path.push(key);
      visit(Reflect.get(object, key), isList);
      path.pop();
    }
    ancestors.pop();
  };

  const visitObject = (object: object, inList: boolean): void => {
    const prototype: unknown = Object.getPrototypeOf(object);
    const { toJSON } = object as { toJSON?: unknown };
    if (typeof toJSON === 'function') {
      const converted: unknown = toJSON.call(object, String(path.at(-1)));
      if (object instanceof Date && converted === null) lose('an invalid Date', 'turns into null');
      else if (ArrayBuffer.isView(object))
        lose('a Buffer', 'turns into {type, data}', 'Send it as base64 text.');
      else if (typeof converted === 'object' && converted !== null) visitMembers(converted);
      else visit(converted, inList);
      return;
    }
    if (prototype === Object.prototype || Array.isArray(object)) return visitMembers(object);
    const kind = Object.prototype.toString.call(object).slice('[object '.length, -1);
    if (['Number', 'String', 'Boolean'].includes(kind)) return visit(object.valueOf(), inList);
    const name = (prototype as { constructor?: { name?: string } } | null)?.constructor?.name ?? 'Object';
    const was = `${/^[AEIO]/.test(name) ? 'an' : 'a'} ${name}`;
    if (ArrayBuffer.isView(object)) return lose(was, 'turns into an object', 'Use Array.from.');
    const isEmpty = Object.keys(object).length === 0;
    if ((kind !== 'Object' && kind !== 'Module') || (isEmpty && name !== 'Object'))
      lose(was, isEmpty ? 'turns into {}' : 'keeps only some members of', REMEDIES[kind]);
    visitMembers(object);
  };

  function visit(item: unknown, inList: boolean): void {
    switch (typeof item) {
      case 'number':
        if (!Number.isFinite(item)) lose(String(item), 'turns into null');
        return;
      case 'object':
        if (item !== null) visitObject(item, inList);
        return;
      case 'bigint':
        if ('toJSON' in BigInt.prototype) return;
        throw invalidCommand(`${placeOf(path)} is a BigInt, which JSON cannot hold. Send it as a string.`);
      case 'function':
      case 'symbol':
        return lose(`a ${typeof item}`, inList ? 'turns into null' : 'leaves out');
      case 'undefined':
        if (inList) lose('undefined', 'turns into null');
        return;
      default:
    }
  }

  visit(value, false);
  return count > MOST_REPORTED
    ? [...losses, `JSON changes ${count - MOST_REPORTED} more values there.`]
    : losses;
}
