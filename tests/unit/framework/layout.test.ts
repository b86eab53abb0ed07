import { describe, expect, test } from 'vitest';
import { layOut, type Placeable } from '../../../src-main/framework/queries/layout.js';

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
