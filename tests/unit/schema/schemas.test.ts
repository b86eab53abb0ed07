import Ajv from 'ajv';
import Ajv2020 from 'ajv/dist/2020.js';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readJson } from '../../../src-main/diagnostics/read-json.js';
import { inferSchema } from '../../../src-main/schema/infer-schema.js';
import { readPackageTypes } from '../../../src-main/schema/package-types.js';
import { readTypesFile } from '../../../src-main/schema/schema-file.js';
import { damaged, jsonValue, runs } from '../../support/arbitraries.js';

const DRAFT_7 = 'http://json-schema.org/draft-07/schema#';
const textOf = (content: unknown) =>
  typeof content === 'string' ? content : JSON.stringify(content, null, 2);

/** The type `t` of a package with these other files. */
function typeOf(
  schema: unknown,
  files: Record<string, unknown> = {},
  list = textOf([{ name: 't', schema }]),
) {
  const readings = new Map(
    Object.entries(files).map(([file, content]) => [file, readJson(textOf(content), undefined)]),
  );
  const { types, diagnostics } = readPackageTypes('meta/entity_type', readTypesFile(list), {
    read: (file) => readings.get(file),
    list: () => [...readings.keys()],
  });
  return {
    schema: types[0]?.schema,
    problems: [...diagnostics].flatMap(([file, found]) =>
      found.map(({ line, code, message }) => `${file}:${line} ${code}: ${message}`),
    ),
    complaints: (value) => types[0].schema!.violations(value).map(({ message }) => message),
  };
}

const POINT = {
  type: 'object',
  properties: { lat: { type: 'number', maximum: 90 }, lng: { type: 'number' }, name: { type: 'string' } },
  required: ['lat', 'lng'],
};
const SHAPES = {
  oneOf: [
    {
      type: 'object',
      properties: { kind: { const: 'circle' }, radius: { type: 'number' } },
      required: ['kind', 'radius'],
    },
    {
      type: 'object',
      properties: { kind: { const: 'square' }, side: { type: 'number' } },
      required: ['kind', 'side'],
    },
  ],
};

test.each([
  [POINT, { lat: 1, lgn: 2 }, '/lgn is unknown, and /lng is missing. Did you mean "lng"?'],
  [
    { ...POINT, additionalProperties: false },
    { lat: 1, lgn: 2 },
    '/lgn is unknown, and /lng is missing. Did you mean "lng"?',
  ],
  [
    { ...POINT, additionalProperties: false },
    { lat: 1, lng: 2, nmae: '' },
    '/nmae is unknown. Did you mean "name"?',
  ],
  [
    { ...POINT, additionalProperties: false },
    { lat: 1, lng: 2, 'a/b': 1 },
    '/a~1b is unknown. The keys here are "lat", "lng" and "name".',
  ],
  [POINT, { lat: 1, lon: 2 }, '/lon is unknown, and /lng is missing. Did you mean "lng"?'],
  [POINT, { lat: 1 }, '/lng is missing. It must be a number.'],
  [{ items: POINT }, [{ lat: '1', lng: 2 }], '/0/lat must be a number, not "1".'],
  [POINT, { lat: 91, lng: 2 }, '/lat must be at most 90, not 91.'],
  [POINT, null, 'the value must be an object, not null.'],
  [
    { enum: ['walk', 'drive'] },
    'drvie',
    'the value must be "walk" or "drive", not "drvie". Did you mean "drive"?',
  ],
  [{ anyOf: [{ type: 'null' }, POINT] }, { lat: 1 }, '/lng is missing. It must be a number.'],
  [{ anyOf: [{ type: 'null' }, POINT] }, 3, 'the value must be null or an object, not 3.'],
  [SHAPES, { kind: 'square', sied: 1 }, '/sied is unknown, and /side is missing. Did you mean "side"?'],
  [
    SHAPES,
    { kind: 'circel', radius: 1 },
    '/kind must be "circle" or "square", not "circel". Did you mean "circle"?',
  ],
  [{ pattern: '^\\d{5}\\-$' }, '1', 'the value must match the pattern "^\\\\d{5}\\\\-$", and "1" does not.'],
  [{ required: ['constructor'] }, {}, '/constructor is missing.'],
  [{ if: { required: ['a'] }, then: { required: ['b'] } }, { a: 1 }, '/b is missing.'],
])('%j says of %j: %s', (schema, value, words) => {
  expect(typeOf(schema).complaints(value)).toEqual([words]);
});

test.each([
  [{ type: 'string', format: 'email' }, 'no address'],
  [
    { ...POINT, additionalProperties: false },
    { '@type': 't', lat: 1, lng: 2 },
  ],
  [{ multipleOf: 0.01 }, 19.99],
  [true, null],
])('%j takes %j', (schema, value) => {
  expect(typeOf(schema).complaints(value)).toEqual([]);
});

describe('a reference is followed', () => {
  const NUMBER = { type: 'number' };
  test.each<[string, unknown, Record<string, unknown>]>([
    ['to a path', './schemas/n.json', { 'schemas/n.json': NUMBER }],
    ['to a part of a file', 'all.json#/$defs/a~1b', { 'all.json': { $defs: { 'a/b': NUMBER } } }],
    [
      'from file to file',
      's/a.json',
      {
        's/a.json': { $ref: '../my%20b.json#/definitions/n' },
        'my b.json': { definitions: { n: { $ref: '#/definitions/m' }, m: NUMBER } },
      },
    ],
    ['from an inline schema, by the package root', { $ref: 's/n.json' }, { 's/n.json': NUMBER }],
    ['from an inline schema, by its own folder', { $ref: '../s/n.json' }, { 's/n.json': NUMBER }],
    ['within an inline schema', { $ref: '#/$defs/n', $defs: { n: NUMBER } }, {}],
    [
      'to the $id of an unlisted file',
      { $ref: 'https://example.com/n' },
      { 'deep/any.json': { $id: 'https://example.com/n#', ...NUMBER }, 'data.json': '[' },
    ],
    [
      'by an $id that is relative to another',
      'a.json',
      {
        'a.json': { $id: 'https://example.com/x/a', $ref: 'n' },
        'b.json': { $id: 'https://example.com/x/n', ...NUMBER },
      },
    ],
    [
      'to a file beside one that has an $id',
      'a.json',
      { 'a.json': { $id: 'https://example.com/a', $ref: 'n.json' }, 'n.json': NUMBER },
    ],
    [
      'to a URN',
      'a.json',
      { 'a.json': { $id: 'urn:x:a', $ref: 'urn:x:n' }, 'n.json': { $id: 'urn:x:n', ...NUMBER } },
    ],
    ['to an anchor', { $ref: '#n', $defs: { x: { $anchor: 'n', ...NUMBER } } }, {}],
    [
      'to an anchor of draft 7',
      { $schema: DRAFT_7, allOf: [{ $ref: '#n' }], definitions: { x: { $id: '#n', ...NUMBER } } },
      {},
    ],
    ['from one draft to the other', { $ref: 'n.json' }, { 'n.json': { $schema: DRAFT_7, ...NUMBER } }],
  ])('%s', (_, schema, files) => {
    const { problems, complaints } = typeOf(schema, files);
    expect([problems, complaints(1), complaints('1')]).toEqual([
      [],
      [],
      ['the value must be a number, not "1".'],
    ]);
  });

  test('round a tree, and through a dynamic anchor that the type overrides', () => {
    const tree = {
      $id: 'https://example.com/tree',
      $dynamicAnchor: 'node',
      properties: { kids: { items: { $dynamicRef: '#node' } } },
    };
    const { complaints } = typeOf(
      { $dynamicAnchor: 'node', $ref: 'tree.json', required: ['name'] },
      { 'tree.json': tree },
    );
    expect(complaints({ name: 1, kids: [{ name: 2, kids: [{}] }] })).toEqual([
      '/kids/0/kids/0/name is missing.',
    ]);
  });
});

test.each<[unknown, Record<string, unknown>, string]>([
  [
    'point.jsn',
    { 'point.json': {} },
    'meta/entity_type:4 dangling-ref: The package has no file "point.jsn". Did you mean "point.json"?',
  ],
  ['p.json', { 'meta/p.json': {} }, 'write "meta/p.json"'],
  ['../other/p.json', {}, 'is outside the package'],
  [{ $ref: '../../other/p.json' }, {}, 'is outside the package'],
  [
    'a.json',
    { 'a.json': { items: { $ref: '#/$defs/pont' }, $defs: { point: {} } } },
    'a.json:3 dangling-ref: a.json has nothing at "#/$defs/pont". Did you mean "point"?',
  ],
  [
    { $ref: 'https://example.com/far' },
    {},
    'meta/entity_type:5 dangling-ref: No schema in the package has the $id "https://example.com/far", and nothing is fetched.',
  ],
  ['a.json', { 'a.json': '{\n"type": "object"\n"required": []}' }, 'a.json:3 missing-comma'],
  [{ type: 'strnig' }, {}, 'Did you mean "string"?'],
  [
    { properties: { a: 'string' } },
    {},
    'meta/entity_type:6 invalid-schema: A schema is an object, true or false. Did you mean {"type": "string"}?',
  ],
  [{ required: true }, {}, '"required" must be a list'],
  [{ pattern: '(' }, {}, '"pattern" must be a regular expression: unterminated group.'],
  [{ allOf: [{ $ref: '#' }] }, {}, 'would never end'],
  [
    { properties: Object.fromEntries(Array.from({ length: 5001 }, (_, n) => [n, {}])) },
    {},
    'over 5000 parts',
  ],
  [
    {
      $ref: '#/$defs/0',
      $defs: Object.fromEntries(
        Array.from({ length: 200 }, (_, n) => [n, n < 199 ? { $ref: `#/$defs/${n + 1}` } : {}]),
      ),
    },
    {},
    'nests over 128',
  ],
])('broken schema %# is named, with its place, and not used', (schema, files, words) => {
  expect(typeOf(schema, files)).toMatchObject({
    schema: undefined,
    problems: [expect.stringContaining(words)],
  });
});

test.each([
  [
    { requried: ['a'] },
    'ignored-keyword: "requried" is no keyword, and checks nothing. Did you mean "required"?',
  ],
  [{ type: 'string', nullable: true }, '"nullable" is not JSON Schema'],
  [{ $schema: DRAFT_7, prefixItems: [{}] }, 'Draft 7 has no "prefixItems"'],
  [
    { $schema: DRAFT_7, $ref: '#/definitions/a', minimum: 1, definitions: { a: {} } },
    'checks nothing beside "$ref"',
  ],
  [{ $defs: { unused: { $ref: 'gone.json' } } }, 'dangling-ref'],
])('%j is used, with a word on what checks nothing', (schema, words) => {
  expect(typeOf(schema)).toMatchObject({
    schema: expect.anything(),
    problems: [expect.stringContaining(words)],
  });
});

describe('a check always ends', () => {
  test('with a pattern that backtracks for ever, and goes on working', () => {
    for (const [schema, value] of [
      [{ pattern: '^(a+)+$' }, `${'a'.repeat(60)}!`],
      [{ patternProperties: { '^(a|a)*$': { type: 'null' } } }, { [`${'a'.repeat(60)}!`]: 1 }],
      [{ pattern: 'a*a*a*a*a*a*b' }, 'a'.repeat(2000)],
    ]) {
      const { complaints } = typeOf(schema);
      expect(complaints(value)).toEqual([
        expect.stringMatching(/could not be checked: the pattern .* took too long/),
      ]);
      expect(complaints(null)).toEqual([]);
    }
    expect(typeOf({ pattern: '^(a+)+$' }).complaints('aaa')).toEqual([]);
  });

  test('with references that double at each step', () => {
    const level = (n: number) =>
      n < 50 ? { allOf: [{ $ref: `#/$defs/${n + 1}` }, { $ref: `#/$defs/${n + 1}` }] } : { type: 'number' };
    const $defs = Object.fromEntries(Array.from({ length: 51 }, (_, n) => [n, level(n)]));
    expect(typeOf({ $ref: '#/$defs/0', $defs }).complaints(1)).toEqual([
      expect.stringContaining('took too long'),
    ]);
  });

  test('with a long list, right or wrong, and a wide schema', () => {
    const { complaints } = typeOf({ items: POINT });
    expect(complaints(Array(200_000).fill({ lat: 1, lng: 2 }))).toEqual([]);
    expect(complaints(Array(2_000_000).fill(1))[0]).toBe('/0 must be an object, not 1.');
    const properties = Object.fromEntries(
      Array.from({ length: 4000 }, (_, n) => [`k${n}`, { type: 'null' }]),
    );
    expect(typeOf({ properties, additionalProperties: false }).complaints({ k3999: 1 })).toEqual([
      '/k3999 must be null, not 1.',
    ]);
  });
});

const anySchema = (draft: 7 | 2020) =>
  fc
    .letrec((tie) => {
      const inner = tie('schema');
      const few = fc.array(inner, { minLength: 1, maxLength: 3 });
      const keywords = {
        type: fc.constantFrom('object', 'array', 'string', 'integer', ['null', 'number']),
        enum: fc.uniqueArray(jsonValue, {
          minLength: 1,
          maxLength: 3,
          selector: (value) => JSON.stringify(value),
        }),
        minimum: fc.integer(),
        maxLength: fc.nat(3),
        minItems: fc.nat(2),
        uniqueItems: fc.boolean(),
        required: fc.constant(['a']),
        properties: fc.record({ a: inner }),
        additionalProperties: inner,
        propertyNames: inner,
        contains: inner,
        anyOf: few,
        oneOf: few,
        allOf: few,
        not: inner,
        ...(draft === 7
          ? { items: fc.oneof(inner, few), additionalItems: inner }
          : { items: inner, prefixItems: few, unevaluatedProperties: inner }),
      };
      const member = fc.oneof(
        ...Object.entries(keywords).map(([keyword, value]) => fc.tuple(fc.constant(keyword), value)),
      );
      return {
        schema: fc.oneof({ maxDepth: 2 }, fc.boolean(), {
          weight: 6,
          arbitrary: fc.array(member, { maxLength: 3 }).map(Object.fromEntries),
        }),
      };
    })
    .schema.map((schema) =>
      JSON.parse(JSON.stringify({ allOf: [schema], ...(draft === 7 && { $schema: DRAFT_7 }) })),
    );

test.each([7, 2020] as const)('in draft %i, a bundled schema takes just what the original does', (draft) => {
  const reference = new (draft === 7 ? Ajv : Ajv2020)({ strict: false, allErrors: true });
  fc.assert(
    fc.property(
      anySchema(draft),
      fc.array(fc.oneof(jsonValue, fc.record({ a: jsonValue })), { minLength: 10 }),
      (schema, values) => {
        const { complaints } = typeOf(schema);
        for (const value of values) {
          const said = complaints(value);
          expect(said.length === 0).toBe(reference.validate(schema, value));
          expect(said.join()).not.toMatch(/could not be checked|undefined|NaN/);
        }
      },
    ),
    runs(300),
  );
});

test('no text makes the reader throw', () => {
  const list = anySchema(7).map((schema) =>
    JSON.stringify([{ name: 't', schema: { $id: 'a', $ref: '#/allOf/0', ...schema } }]),
  );
  fc.assert(
    fc.property(
      damaged(list),
      (text) => void expect(() => typeOf(null, {}, text).schema?.violations({ a: [1] })).not.toThrow(),
    ),
    runs(1000),
  );
});

test('an inferred schema takes the values that it came from, and refuses a misspelt key', () => {
  fc.assert(
    fc.property(fc.array(jsonValue), (values) => {
      const { problems, complaints } = typeOf(inferSchema(values));
      expect([problems, values.flatMap(complaints)]).toEqual([[], []]);
    }),
    runs(200),
  );
  const { complaints } = typeOf(inferSchema([{ lat: 1, name: 'Home' }, { lat: 2.5 }]));
  expect([complaints({ lat: 0.5 }), complaints({ lat: 1, nmae: '' }), complaints({})]).toEqual([
    [],
    [expect.stringContaining('"name"?')],
    [expect.stringContaining('/lat is missing')],
  ]);
});
