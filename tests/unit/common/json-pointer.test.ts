import { describe, expect, test } from 'vitest';
import { getAt, parsePointer, withValueAt } from '../../../src-main/common/json/json-pointer.js';

describe('pointers', () => {
  const document = { 'a/b': { '~': 1 }, list: [1, 2], n: 3 };
  const set = (pointer: string, value?: unknown) => withValueAt(document, parsePointer(pointer), value);

  test('get, set, append and erase, without changing the original', () => {
    expect(getAt(document, parsePointer('/a~1b/~0'))).toBe(1);
    expect(set('/new/deep', null)).toEqual({ ...document, new: { deep: null } });
    expect(set('/list/-', 3)).toEqual({ ...document, list: [1, 2, 3] });
    expect(set('/list/0')).toEqual({ ...document, list: [2] });
    expect(set('/absent/too')).toBe(document);
    expect(document).toEqual({ 'a/b': { '~': 1 }, list: [1, 2], n: 3 });
  });

  test('__proto__ and length are only keys', () => {
    expect(JSON.stringify(withValueAt({}, ['__proto__', 'x'], 1))).toBe('{"__proto__":{"x":1}}');
    expect([getAt({}, ['constructor']), getAt([1], ['length']), ({} as { x?: 1 }).x]).toEqual([
      undefined,
      undefined,
      undefined,
    ]);
  });

  test.each(['list', '/~2', '/list/3', '/list/01', '/list/x', '/n/x'])('%s is refused', (pointer) => {
    expect(() => set(pointer, 1)).toThrow(expect.objectContaining({ status: 'INVALID_COMMAND' }));
  });
});
