import { describe, expect, test } from 'vitest';
import { ModuleIndex } from '../../../src-main/framework/resolving/module-index.js';
import { resolve } from '../../../src-main/framework/resolving/resolver.js';
import { STRING, urlOf } from '../../support/files.js';

type Declared = Record<string, string | string[]>;

function module(name: string, ...filters: [string, Declared][]) {
  const intentFilters = filters.map(([action, declared]) => ({
    action,
    doc: null,
    parameters: Object.entries(declared).map(([key, types]) => ({
      name: key.replace('?', ''),
      types: [types].flat(),
      required: !key.endsWith('?'),
      direction: null,
    })),
  }));
  return {
    url: urlOf(name),
    binary: null,
    suggestionHeadline: null,
    compositionPattern: null,
    placeholderColor: null,
    intentFilters,
  };
}

const index = new ModuleIndex(
  [
    module('walk', ['go', { to: 'place' }]),
    module('bus', ['go', { to: 'place', when: 'time' }]),
    module('car', ['go', { to: ['place', 'address'], 'via?': 'place' }]),
    module('split', ['mix', { a: 'A' }], ['mix', { b: 'B' }]),
    module('note', ['com.example.write', { text: STRING }]),
  ],
  [{ url: urlOf('broken'), actions: ['go'], problem: 'broken.cmx:1:1: Expected a value.' }],
);

const place = { type: 'place', value: {} };
const ask = (intent: object, settings = {}) =>
  resolve(intent, index, { matching: 'strict', defaults: {}, ...settings });
const names = (found: { url: string }[]) => found.map(({ url }) => index.nameOf(url));
const reasons = (intent: object) =>
  Object.fromEntries(
    ask(intent).rejected.map(({ url, reasons }) => [index.nameOf(url), reasons.map(({ code }) => code)]),
  );

describe('matching', () => {
  test('candidates are in order of URL, and every loser has its reasons', () => {
    const intent = { action: 'go', parameters: { to: place } };
    expect(names(ask(intent).candidates)).toEqual(['car', 'walk']);
    expect(reasons(intent)).toEqual({ bus: ['missing-parameter'], broken: ['invalid-manifest'] });
  });

  test('an undeclared name and a wrong type are told apart', () => {
    expect(reasons({ action: 'go', parameters: { to: { type: 'address' }, via: place } })).toMatchObject({
      walk: ['type-mismatch', 'undeclared-parameter'],
    });
  });

  test('actions, names and types compare exactly', () => {
    expect(ask({ action: 'Go', parameters: { to: place } }).status).toBe('NO_MODULES_FOUND');
    expect(ask({ action: 'go', parameters: { To: place } }).status).toBe('NO_MODULES_FOUND');
    expect(ask({ action: 'go', parameters: { to: { type: 'Place' } } }).status).toBe('NO_MODULES_FOUND');
  });

  test('a match is against one filter, never a mix', () => {
    expect(ask({ action: 'mix', parameters: { b: { type: 'B' } } }).status).toBe('OK');
    expect(
      ask({ action: 'mix', parameters: { a: { type: 'A' }, b: { type: 'B' } } }, { matching: 'lenient' })
        .status,
    ).toBe('NO_MODULES_FOUND');
  });

  test.each([
    ['a list of offered types', { type: ['other', 'place'], value: 1 }],
    ['an @type', { value: { '@type': 'place' } }],
    ['a list in @type', { value: { '@type': ['other', 'place'] } }],
    ['an empty slot', { type: 'place' }],
  ])('a parameter can offer its type as %s', (_, to) => {
    expect(names(ask({ action: 'go', parameters: { to } }).candidates)).toEqual(['car', 'walk']);
  });

  test('a bare string is a com.google.fuchsia.string', () => {
    expect(
      names(ask({ action: 'com.example.write', parameters: { text: { value: '' } } }).candidates),
    ).toEqual(['note']);
  });

  test.each([
    { value: 3 },
    { value: null },
    { value: {} },
    { value: [] },
    { value: { '@type': 3 } },
    {},
    { entity: 'nope' },
  ])('%j has no type', (to) => {
    expect(ask({ action: 'go', parameters: { to } })).toMatchObject({
      status: 'INVALID_COMMAND',
      message: expect.stringContaining('"to"'),
    });
  });

  test('names that objects inherit are ordinary names', () => {
    expect(ask({ action: 'constructor' }).status).toBe('NO_MODULES_FOUND');
    expect(
      reasons(JSON.parse('{"action":"go","parameters":{"to":{"type":"place"},"__proto__":{"type":"x"}}}'))
        .walk,
    ).toEqual(['undeclared-parameter']);
  });
});

describe('order', () => {
  const intent = { action: 'go', parameters: { to: place } };

  test('lenient matching admits incomplete matches, last and with a warning', () => {
    const { candidates, warnings } = ask(intent, { matching: 'lenient' });
    expect(names(candidates)).toEqual(['car', 'walk', 'bus']);
    expect(warnings).toEqual([expect.stringContaining('"when"')]);
  });

  test('the default comes first, even before complete matches', () => {
    expect(names(ask(intent, { defaults: { go: 'walk' } }).candidates)).toEqual(['walk', 'car']);
    expect(names(ask(intent, { matching: 'lenient', defaults: { go: urlOf('bus') } }).candidates)).toEqual([
      'bus',
      'car',
      'walk',
    ]);
  });

  test('a default that does not match is passed over', () => {
    expect(names(ask(intent, { defaults: { go: 'bus' } }).candidates)).toEqual(['car', 'walk']);
  });
});

describe('handlers', () => {
  test.each(['walk', 'walk.cmx', urlOf('walk')])('%s limits the search to that module', (handler) => {
    expect(names(ask({ action: 'go', handler, parameters: { to: place } }).candidates)).toEqual(['walk']);
  });

  test('one that is not indexed is unknown, with the likely cause', () => {
    expect(ask({ handler: 'wakl' })).toMatchObject({
      status: 'UNKNOWN_HANDLER',
      message: expect.stringContaining('Did you mean "walk"'),
    });
    expect(ask({ handler: 'broken' })).toMatchObject({
      status: 'UNKNOWN_HANDLER',
      message: expect.stringContaining('broken.cmx:1:1'),
    });
  });

  test('an ambiguous name lists what it could be', () => {
    const twins = new ModuleIndex(
      ['a', 'b'].map((name) => ({ ...module(name), url: `fuchsia-pkg://fuchsia.com/pair#meta/${name}.cmx` })),
    );
    const settings = { matching: 'strict', defaults: {} } as const;
    expect(resolve({ handler: 'pair' }, twins, settings).message).toMatch(/ambiguous.*a\.cmx or .*b\.cmx/);
    expect(resolve({ handler: 'b' }, twins, settings).status).toBe('OK');
  });

  test('one that declares the action must still match it', () => {
    expect(ask({ action: 'go', handler: 'bus', parameters: { to: place } })).toMatchObject({
      status: 'NO_MODULES_FOUND',
      rejected: [{ url: urlOf('bus') }],
    });
  });

  test('one that does not declare the action gets it with a warning, and with no action there is none', () => {
    expect(ask({ action: 'go', handler: 'note' })).toMatchObject({
      status: 'OK',
      warnings: [expect.stringContaining('does not declare')],
    });
    expect(ask({ handler: 'bus', parameters: { any: place } })).toMatchObject({ status: 'OK', warnings: [] });
  });
});

test('when no module declares the action, the nearest are offered', () => {
  expect(ask({ action: 'com.example.wirte' }).nearestActions).toEqual(['com.example.write']);
  expect(ask({ action: 'write' }).nearestActions).toEqual(['com.example.write']);
  expect(ask({ action: 'org.elsewhere.paint' }).nearestActions).toEqual([]);
});
