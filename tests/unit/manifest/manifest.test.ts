import { describe, expect, test } from 'vitest';
import { applyTextEdits } from '../../../src-main/diagnostics/json-edits.js';
import { countTypeUses, findSimilarTypes } from '../../../src-main/manifest/similar-types.js';
import { readTemplate } from '../../../src-main/manifest/template.js';
import { fixed, reading } from '../../support/reading.js';

const to = { name: 'to', type: 'place' };
const filter = { action: 'go', parameters: [to] };
const facet = (body: object, key = 'fuchsia.module') => ({
  program: { binary: 'bin/x' },
  facets: { [key]: body },
});
const CMX = { path: '/w/pkg/meta/pkg.cmx' };

describe('dialects', () => {
  test.each([
    ['facet', facet({ '@version': 2, intent_filters: [filter] })],
    ['facet', facet({ '@version': 1, ...filter })],
    ['intent-filters', { binary: 'bin/x', intent_filters: [filter] }],
    ['intent-filters', { '@version': 2, binary: 'bin/x', intent_filters: [filter] }],
    ['action', { binary: 'bin/x', ...filter }],
    ['verb', { binary: 'bin/x', verb: 'go', noun_constraints: [to] }],
    ['verb', { binary: 'bin/x', verb: 'go', noun_constraints: [{ name: 'to', types: ['place'] }] }],
  ])('%s gives the one model: %j', (dialect, manifest) => {
    expect(reading(manifest)).toMatchObject({
      dialect,
      codes: [],
      filters: ['go(to: place)'],
      module: { binary: 'bin/x' },
    });
  });

  test('every field of a facet is read', () => {
    const body = {
      '@version': 2,
      suggestion_headline: 'Écris 日本語 🙂',
      composition_pattern: 'ticker',
      placeholder_color: '#00FF7f',
    };
    expect(reading(facet(body), CMX).module).toEqual({
      url: 'fuchsia-pkg://fuchsia.com/pkg#meta/pkg.cmx',
      binary: 'bin/x',
      suggestionHeadline: 'Écris 日本語 🙂',
      compositionPattern: 'ticker',
      placeholderColor: '#00FF7f',
      intentFilters: [],
    });
  });

  test('a facet with program.data has no binary, and one inside the facet is not taken for it', () => {
    const { module, codes } = reading(
      {
        program: { data: 'data/x' },
        sandbox: {},
        facets: { 'fuchsia.module': { '@version': 2, binary: 'x' } },
      },
      CMX,
    );
    expect([module?.binary, codes]).toEqual([null, ['unknown-key']]);
  });

  test.each([
    [{ program: { data: 'data/agent' }, sandbox: { services: [] } }, []],
    [{ facets: { 'fuchsia.test': { anything: 1 } } }, []],
    ['{"sandbox": {"services": ["a",]}}', ['trailing-comma']],
    [{ 'fuchsia:module': { contract: 'https://contracts.example/map' } }, ['pre-intent-component']],
    [{ facets: { 'fuchsia.modules': { '@version': 2 } } }, ['unknown-key']],
  ])('%j declares no module, which is no error', (manifest, codes) => {
    expect(reading(manifest, CMX)).toMatchObject({ dialect: 'none', module: null, codes });
  });

  test.each([
    '{"name": "App", "icons": [], "share_target": {"action": "/share"}}',
    '{"name": "App", "icons": [',
    '{"manifest_version": 3, "action": {"default_popup": "popup.html"}} // an extension',
    '',
    Buffer.from('{"name": "Caf\xe9"}', 'latin1'),
  ])("another tool's manifest.json makes no noise: %s", (text) => {
    expect(reading(text, { path: '/w/site/manifest.json' })).toMatchObject({ dialect: 'none', codes: [] });
  });

  test("a broken manifest.json that has a module's keys does", () => {
    expect(reading('{"name" "binary": "x"', { path: '/w/pkg/manifest.json' }).codes).toContain(
      'syntax-error',
    );
  });
});

describe('errors keep a module out', () => {
  test.each([
    ['wrong-type', { binary: 3, ...filter }, '"binary" must be a string, not 3'],
    ['wrong-type', { binary: 'x', intent_filters: filter }, '"intent_filters" must be a list, not an object'],
    ['wrong-type', { binary: 'x', intent_filters: [null] }, 'Item 1 of "intent_filters" must be an object'],
    ['wrong-type', facet({ '@version': '2' }), 'not the string "2". Remove the quotes'],
    ['wrong-type', facet({ '@version': 1.5 }), 'a whole number'],
    ['wrong-type', '[]', 'The file must be an object'],
    ['missing-field', facet({ intent_filters: [] }), '"fuchsia.module" has no "@version"'],
    ['missing-field', { binary: 'x', intent_filters: [{ parameters: [] }] }, 'has no "action"'],
    ['missing-field', { binary: 'x', parameters: [] }, 'has no "action"'],
    ['missing-field', { binary: 'x', action: 'go', parameters: [{ type: 'place' }] }, 'has no "name"'],
    ['missing-field', { binary: 'x', action: 'go', parameters: [{ name: 'to' }] }, 'has no "type"'],
    [
      'invalid-value',
      { binary: 'x', verb: 'go', noun_constraints: [{ name: 'to', types: [] }] },
      'at least one type',
    ],
    ['invalid-value', { binary: 'x', action: '', parameters: [] }, 'must not be empty'],
    [
      'invalid-value',
      { binary: 'x', action: 'a', verb: 'b', noun_constraints: [] },
      'two names for one field',
    ],
    ['duplicate-parameter', { binary: 'x', action: 'go', parameters: [to, to] }, '"to" is declared twice'],
    ['non-ascii-action', { binary: 'x', action: 'café', parameters: [] }, 'has "é"'],
    ['syntax-error', '', 'empty'],
    ['syntax-error', '{"binary": "C:\\bin\\x"}', 'backslash'],
    ['syntax-error', '{"binary": "x"} /* open', 'never closed'],
    ['too-deep', `{"binary": "x", "a": ${'['.repeat(128)}${']'.repeat(128)}}`, '128'],
    ['too-deep', '['.repeat(500_000), '128'],
  ])('%s: %.90j', (code, manifest, message) => {
    const { module, diagnostics } = reading(manifest);
    expect(module).toBeNull();
    expect(diagnostics.filter(({ severity }) => severity === 'error')).toMatchObject([
      { code, message: expect.stringContaining(message) },
    ]);
  });
});

describe('warnings leave it in', () => {
  test.each([
    ['unknown-key', { binary: 'x', local_name: 'x', ...filter }],
    [
      'unknown-key',
      '{"binary": "x", "__proto__": 1, "action": "go", "parameters": [{"name": "to", "type": "place"}]}',
    ],
    ['field-above-version', facet({ '@version': 1, intent_filters: [filter] })],
    ['unknown-version', facet({ '@version': 7, intent_filters: [filter] })],
    ['unknown-pattern', { binary: 'x', composition_pattern: 'marquee', ...filter }],
    ['invalid-color', { binary: 'x', placeholder_color: 'red', ...filter }],
    ['wrong-facet-key', facet({ '@version': 2, intent_filters: [filter] }, 'fuchsia.modular')],
    ['mixed-dialects', { binary: 'x', verb: 'go', parameters: [to] }],
    ['mixed-dialects', facet({ '@version': 2, ...filter })],
    ['key-spelling', { binary: 'x', intentFilters: [filter] }],
    ['key-spelling', { binary: 'x', action: 'go', parameters: [{ Name: 'to', type: 'place' }] }],
    ['key-spelling', facet({ version: 2, intent_filters: [filter] })],
    [
      'duplicate-key',
      '{"binary": "x", "action": "stay", "action": "go", "parameters": [{"name": "to", "type": "place"}]}',
    ],
  ])('%s: %.110j', (code, manifest) => {
    expect(reading(manifest)).toMatchObject({
      filters: ['go(to: place)'],
      diagnostics: [{ code, severity: 'warning' }],
    });
  });

  test('white space around a name is pointed at, not trimmed in silence', () => {
    expect(
      reading({ binary: 'x', action: 'go', parameters: [{ name: ' to', type: 'place' }] }),
    ).toMatchObject({ filters: ['go( to: place)'], codes: ['stray-space'] });
  });

  test('absent parameters are read as none', () => {
    expect(reading({ binary: 'x', action: 'go' })).toMatchObject({
      filters: ['go()'],
      codes: ['missing-parameters'],
    });
  });

  test('a file with thousands of problems lists a bounded number, and says so', () => {
    const { codes } = reading({
      binary: 'x',
      ...Object.fromEntries(Array.from({ length: 5000 }, (_, key) => [`k${key}`, 0])),
    });
    expect([codes.length, codes[0]]).toEqual([201, 'more-problems']);
  });
});

describe('files as people save them', () => {
  const text = `${JSON.stringify({ binary: 'bin/é', suggestion_headline: 'Путь “домой” // 家', ...filter }, null, 2)}\n`;
  const clean = reading(text).module;
  const utf16 = (content: string) => Buffer.from(content, 'utf16le');

  test.each([
    ['UTF-8 with a BOM', `\ufeff${text}`, []],
    ['UTF-16 LE', utf16(`\ufeff${text}`), []],
    ['UTF-16 BE', utf16(`\ufeff${text}`).swap16(), []],
    ['UTF-16 LE without a BOM', utf16(text), []],
    ['UTF-16 BE without a BOM', utf16(text).swap16(), []],
    ['CRLF', text.replaceAll('\n', '\r\n'), []],
    ['CR', text.replaceAll('\n', '\r'), []],
    ['tabs', text.replaceAll('  ', '\t'), []],
    ['comments', `// "one\n${text.replace('{', '{ /* two, } */')}`, ['comment']],
    [
      'trailing commas',
      text.replace('"place"', '"place",').replace(']', '], // why\n'),
      ['trailing-comma', 'trailing-comma', 'comment'],
    ],
  ])('%s gives the same module', (_, content, codes) => {
    expect(reading(content)).toMatchObject({ module: clean, codes });
    expect(clean?.suggestionHeadline).toBe('Путь “домой” // 家');
  });

  test('places count from 1, past a BOM and whatever the line ends', () => {
    expect(reading('\ufeff{"binary": 3}').places).toEqual(['1:12 wrong-type']);
    expect(reading(utf16('\ufeff{\r\n\t"binary": 3}')).places).toEqual(['2:12 wrong-type']);
  });

  test('a legacy code page is named, at its first byte, and not guessed at', () => {
    const { module, diagnostics } = reading(Buffer.from('{\n "binary": "caf\xe9"}', 'latin1'));
    expect(module).toBeNull();
    expect(diagnostics).toMatchObject([
      {
        code: 'legacy-encoding',
        line: 2,
        column: 16,
        message: expect.stringContaining('0xE9'),
        fixes: [{ toUtf8: true, safe: false }],
      },
    ]);
  });
});

describe('fixes', () => {
  test('a trailing comma and a missing one are both pointed at, and both fixed', () => {
    const text =
      '{\n  "binary": "x",\n  "intent_filters": [\n    {\n      "action": "go",\n      "parameters": [],\n    }\n  ]\n  "composition_pattern": "ticker"\n}';
    expect(reading(text).places).toEqual(['6:23 trailing-comma', '9:3 missing-comma']);
    expect(reading(fixed(text))).toMatchObject({ codes: [], module: { compositionPattern: 'ticker' } });
  });

  test.each([
    [
      'unterminated-string',
      '{\n "binary": "x\n "intent_filters": []\n}',
      '{\n "binary": "x",\n "intent_filters": []\n}',
    ],
    [
      'unterminated-string',
      '{\n "binary": "x,\n "intent_filters": []\n}',
      '{\n "binary": "x",\n "intent_filters": []\n}',
    ],
    ['wrong-quotes', '{“binary”: "x"}', '{"binary": "x"}'],
    ['wrong-quotes', '{"binary": "x”, "intent_filters": []}', '{"binary": "x", "intent_filters": []}'],
    ['wrong-quotes', '{"binary": \'a "b"\'}', '{"binary": "a \\"b\\""}'],
    ['wrong-quotes', '{binary: "x"}', '{"binary": "x"}'],
    ['odd-space', '{"binary":\u00a0"x"}', '{"binary": "x"}'],
    [
      'wrong-type',
      '{"facets": {"fuchsia.module": {"@version": "2"}}}',
      '{"facets": {"fuchsia.module": {"@version": 2}}}',
    ],
    [
      'missing-field',
      '{"facets": {"fuchsia.module": {}}}',
      '{"facets": {"fuchsia.module": {"@version": 2}}}',
    ],
    [
      'wrong-facet-key',
      '{"facets": {"fuchsia.modular": {"@version": 2}}}',
      '{"facets": {"fuchsia.module": {"@version": 2}}}',
    ],
    ['key-spelling', '{"Binary": "x"}', '{"binary": "x"}'],
    ['duplicate-key', '{\n "binary": "x",\n "binary": "x"\n}', '{\n "binary": "x"\n}'],
    [
      'missing-parameters',
      '{\r\n\t"binary": "x",\r\n\t"action": "go"\r\n}',
      '{\r\n\t"binary": "x",\r\n\t"action": "go",\r\n\t"parameters": []\r\n}',
    ],
    [
      'invalid-color',
      '{"binary": "x", "placeholder_color": "ff00ff"}',
      '{"binary": "x", "placeholder_color": "#ff00ff"}',
    ],
    [
      'unknown-pattern',
      '{"binary": "x", "composition_pattern": "comments_right"}',
      '{"binary": "x", "composition_pattern": "comments-right"}',
    ],
  ])('%s is fixed in %j', (code, before, after) => {
    expect(reading(before).codes).toEqual([code]);
    expect(fixed(before)).toBe(after);
    expect(reading(after).codes).toEqual([]);
  });

  test('a misspelt parameter list is renamed, not buried under an empty one', () => {
    expect(reading(fixed(JSON.stringify({ binary: 'x', action: 'go', paramters: [to] }))).filters).toEqual([
      'go(to: place)',
    ]);
  });

  test.each([
    ['{\n // note\n "binary": "x" // why\n}', '{\n "binary": "x"\n}'],
    ['{\n "binary": "x",\n "local_name": "y"\n}', '{\n "binary": "x"\n}'],
    ['{\n "binary": "old",\n "binary": "new"\n}', '{\n "binary": "new"\n}'],
  ])('what drops text is only offered: %j', (before, after) => {
    expect(fixed(before)).toBe(before);
    expect(applyTextEdits(before, reading(before).diagnostics[0].fixes[0].edits)).toBe(after);
  });
});

describe('templates', () => {
  const nouns = [
    { name: 'source', direction: 'input', required: true },
    { name: 'hint' },
    { name: 'picked', direction: 'output', required: true },
    { name: 'draft', direction: 'input/output', required: true },
  ];
  const declaring = (...names: string[]) => ({
    binary: 'x',
    action: 'pick',
    parameters: names.map((name) => ({ name, type: 't' })),
  });

  test.each(['nouns', 'parameters'])('"%s" say what is optional and what is an output', (key) => {
    const { module, codes } = reading(declaring('source', 'hint', 'picked', 'draft'), {
      template: [{ name: 'pick', doc: 'Picks.', [key]: nouns }],
    });
    expect(codes).toEqual([]);
    expect(module?.intentFilters[0].doc).toBe('Picks.');
    expect(
      module?.intentFilters[0].parameters.map(({ required, direction }) => [required, direction]),
    ).toEqual([
      [true, 'input'],
      [false, 'input'],
      [false, 'output'],
      [true, 'input/output'],
    ]);
  });

  test.each([
    [{ ...declaring(), action: 'pikc' }, ['action-not-in-template'], false],
    [declaring('source', 'hint', 'picked', 'draft', 'extra'), ['parameter-not-in-template'], false],
    [declaring('hint', 'picked', 'draft'), ['required-parameter-undeclared'], false],
    [declaring('source', 'picked', 'draft'), ['optional-parameter-undeclared'], true],
  ])('actions and names must match it: %#', (manifest, codes, indexed) => {
    const result = reading(manifest, { template: [{ name: 'pick', nouns }] });
    expect([result.codes, result.module !== null]).toEqual([codes, indexed]);
  });

  test.each([
    [{ name: 'pick' }, 'wrong-type'],
    [[{ name: 'pick', nouns: [{ name: 'a', direction: 'out' }] }], 'invalid-value'],
    [[{ name: 'pick', nouns: [{ name: 'a', required: 'true' }] }], 'wrong-type'],
    [[{ name: 'pick' }, { name: 'pick' }], 'duplicate-template-entry'],
  ])('the broken template %j is reported, and not applied', (template, code) => {
    expect(readTemplate(JSON.stringify(template)).diagnostics).toMatchObject([{ code }]);
    expect(reading(declaring('a'), { template })).toMatchObject({
      codes: ['template-not-applied'],
      filters: ['pick(a: t)'],
    });
  });
});

describe('types one typo apart', () => {
  const similar = (uses: Record<string, number>) =>
    Object.fromEntries(findSimilarTypes(new Map(Object.entries(uses))));

  test('the rarer points at the commoner, and equals point at each other', () => {
    expect(similar({ 'com.x.contact': 3, 'com.x.contcat': 1, 'com.x.Contact': 1, 'com.x.place': 1 })).toEqual(
      { 'com.x.contcat': 'com.x.contact', 'com.x.Contact': 'com.x.contact' },
    );
    expect(similar({ 'com.x.shape': 1, 'com.x.shapes': 1 })).toEqual({
      'com.x.shape': 'com.x.shapes',
      'com.x.shapes': 'com.x.shape',
    });
  });

  test("of two equals, the one in its own action's namespace is taken as meant", () => {
    const filters = ['org.cards.deck', 'org.card.deck'].map((type) => ({
      action: 'org.cards.deal',
      parameters: [{ name: 'deck', type }],
    }));
    const uses = new Map();
    countTypeUses(reading({ binary: 'x', intent_filters: filters }).read.declaration!.filters, uses);
    expect([...findSimilarTypes(uses)]).toEqual([['org.card.deck', 'org.cards.deck']]);
  });

  test('versions and short names differ on purpose', () => {
    expect(similar({ 'com.x.item.v1': 5, 'com.x.item.v2': 1, 'com.x.item.v12': 1, int: 5, uint: 1 })).toEqual(
      {},
    );
  });
});
