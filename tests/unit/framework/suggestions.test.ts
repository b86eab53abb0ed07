import { describe, expect, test } from 'vitest';
import { ModuleIndex } from '../../../src-main/framework/resolving/module-index.js';
import { suggest } from '../../../src-main/framework/resolving/suggestions.js';
import { facet, type Filters } from '../../support/files.js';
import { reading } from '../../support/reading.js';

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
