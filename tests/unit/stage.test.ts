import { describe, expect, test } from 'vitest';
import { getAt, parsePointer, withValueAt } from '../../src-main/common/json-pointer.js';
import { layOut, type Placeable } from '../../src-main/framework/queries/layout.js';
import { ModuleIndex } from '../../src-main/framework/resolving/module-index.js';
import { suggest } from '../../src-main/framework/resolving/suggestions.js';
import { facet, type Filters } from '../support/files.js';
import { reading } from '../support/reading.js';

describe('layout', () => {
  /** Each surface as [x, y, width, height] in percent. Later ones are focused later, unless they say otherwise. */
  function frames(surfaces: Record<string, Partial<Placeable>>) {
    const placed = layOut(
      Object.entries(surfaces).map(([lane, rest], focusedAt) => ({
        path: lane.split('/'),
        pattern: null,
        relation: {},
        focusedAt,
        ...rest,
      })),
    );
    return Object.fromEntries(
      [...placed].map(([{ path }, { x, y, width, height }]) => [
        path.join('/'),
        [x, y, width, height].map((part) => Math.round(part * 100)),
      ]),
    );
  }

  test('a ticker takes the bottom 15%, and comments the right 30%', () => {
    expect(frames({ a: {}, 'a/t': { pattern: 'ticker' }, 'a/c': { pattern: 'comments-right' } })).toEqual({
      a: [0, 0, 70, 85],
      'a/t': [0, 85, 100, 15],
      'a/c': [70, 0, 30, 85],
    });
  });

  test('copresent surfaces share the width by emphasis', () => {
    expect(frames({ a: {}, 'a/b': { relation: { emphasis: 3 } } })).toEqual({
      a: [0, 0, 25, 100],
      'a/b': [25, 0, 75, 100],
    });
  });

  test("a sequential child takes its parent's place, until the parent is focused", () => {
    const child = { relation: { arrangement: 'sequential' } } as const;
    expect(frames({ a: {}, 'a/b': child })).toEqual({ 'a/b': [0, 0, 100, 100] });
    expect(frames({ a: { focusedAt: 9 }, 'a/b': child })).toEqual({ a: [0, 0, 100, 100] });
  });

  test('an ontop child lies over its parent, until the parent is focused', () => {
    const child = { relation: { arrangement: 'ontop' } } as const;
    expect(frames({ z: {}, a: {}, 'a/b': child })).toMatchObject({
      a: [50, 0, 50, 100],
      'a/b': [55, 10, 40, 80],
    });
    expect(Object.keys(frames({ a: { focusedAt: 9 }, 'a/b': child }))).toEqual(['a']);
  });

  test('of too many, those focused longest ago go behind', () => {
    expect(Object.keys(frames({ a: { focusedAt: 9 }, b: {}, c: {}, d: {}, e: {} }))).toEqual(['a', 'd', 'e']);
  });
});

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

describe('suggestions', () => {
  const module = (name: string, filters: Filters, headline?: string) =>
    reading(facet(filters, { suggestion_headline: headline }), { path: `/${name}/meta/${name}.cmx` }).module!;
  const index = new ModuleIndex([
    module('route', { go: { from: 'place', to: 'place' } }, '{from.name} to {to.name}{to.nope}'),
    module('show', { show: { at: 'place' }, home: {} }),
    module('mail', { mail: { to: 'person', about: 'place' } }, 'Tell {to} of {about.name}'),
  ]);
  const place = (name: string) => ({ type: 'place', value: { name } });
  const headlines = (parameters: object) => suggest(parameters, index).map(({ headline }) => headline);

  test('every parameter takes a different input, whatever its name; a filter with none never matches', () => {
    expect(suggest({ anything: place('Rome') }, index)).toEqual([
      {
        url: index.named('show')!.url,
        action: 'show',
        headline: 'show',
        intent: { action: 'show', handler: index.named('show')!.url, parameters: { at: place('Rome') } },
      },
    ]);
    expect(headlines({})).toEqual([]);
  });

  test('there is one for each assignment, with its headline filled in, and spare inputs are fine', () => {
    expect(
      headlines({
        a: place('Rome'),
        b: place('Oslo'),
        c: { type: ['x', 'person'], value: 'Fox' },
        d: { value: 'spare' },
      }),
    ).toEqual([
      'Tell Fox of Rome',
      'Tell Fox of Oslo',
      'Rome to Oslo{to.nope}',
      'Oslo to Rome{to.nope}',
      'show',
      'show',
    ]);
  });

  test('assignments are capped, and a hopeless search ends', () => {
    const many = (count: number, type: string) =>
      Object.fromEntries(Array.from({ length: count }, (_, at) => [`${type}${at}`, type]));
    const inputs = (types: Record<string, string>) =>
      Object.fromEntries(Object.entries(types).map(([name, type]) => [name, { type }]));
    const wide = new ModuleIndex([module('wide', { wide: many(20, 'p') })]);
    expect(suggest(inputs(many(20, 'p')), wide)).toHaveLength(24);
    expect(suggest(inputs({ ...many(19, 'p'), ...many(5, 'q') }), wide)).toEqual([]);
  });
});
