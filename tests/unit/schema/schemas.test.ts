import Ajv from 'ajv';
import Ajv2020 from 'ajv/dist/2020.js';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { inferSchema } from '../../../src-main/schema/infer-schema.js';
import { damaged, jsonValue, runs } from '../../support/arbitraries.js';
import { typeOf } from '../../support/schemas.js';

const DRAFT_7 = 'http://json-schema.org/draft-07/schema#';
const DRAFT_2019 = 'https://json-schema.org/draft/2019-09/schema';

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
  [{ required: ['tags'] }, { temperature: 1 }, '/tags is missing.'],
  [
    { properties: { tags: {} }, additionalProperties: false },
    { temperature: 1 },
    '/temperature is unknown. The keys here are "tags".',
  ],
  [
    { required: ['temperature'] },
    { temp: 1 },
    '/temp is unknown, and /temperature is missing. Did you mean "temperature"?',
  ],
  [
    { required: ['quantity'] },
    { qty: 1 },
    '/qty is unknown, and /quantity is missing. Did you mean "quantity"?',
  ],
  [{ dependentRequired: { card: ['expiry'] } }, { card: 1 }, '/expiry is missing, which "card" needs.'],
  [{ multipleOf: 0.01 }, 0.015, 'the value must be a multiple of 0.01, not 0.015.'],
  [{ prefixItems: [{}], items: false }, [1, 2], 'the value must have at most 1 item.'],
  [
    { uniqueItems: true },
    [{ a: 1, b: 2 }, 0, { b: 2, a: 1 }],
    'the value must have no item twice, but items 0 and 2 are equal.',
  ],
  [
    { contains: { type: 'string' }, unevaluatedItems: false },
    ['a', 1],
    '/1 is an item that no part of the schema allows.',
  ],
  [{ allOf: [POINT], unevaluatedProperties: false }, { lat: '', lng: 2 }, '/lat must be a number, not "".'],
  [
    { ...SHAPES, unevaluatedProperties: false },
    { kind: 'square', side: '' },
    '/side must be a number, not "".',
  ],
  [
    { $schema: DRAFT_2019, contains: { const: 1 }, unevaluatedItems: {} },
    [2],
    'the value must have as many items that fit "contains" as the schema asks.',
  ],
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

const GIFT = { properties: { gift: { const: true } } };
const PROTO = (member: string) => JSON.parse(`{"__proto__": ${member}}`);

test.each<[schema: object, fitting: unknown[], others: unknown[]]>([
  [{ multipleOf: 0.001 }, [262144.003, -0.007, 1e21, 0], [262144.0035, 1e-12]],
  [{ multipleOf: 0.01 }, [111848.18, 4.35, 1e308], [0.1 + 0.2, 1.0000000000001]],
  [{ type: 'integer', multipleOf: 0.7 }, [7, 7e307], [1e308, 1.4]],
  [{ multipleOf: 1e-8 }, [3e-8, 12391239123], [1.5e-8]],
  [{ multipleOf: 3 }, [9, 3e22], [1e22, 4.5]],
  [{ minLength: 2, maxLength: 2 }, ['🙂🙂', 'ab'], ['🙂', 'abc']],
  [{ if: GIFT, unevaluatedProperties: false }, [{ gift: true }], [{ gift: false }]],
  [
    { if: GIFT, else: { required: ['to'], properties: { to: {} } }, unevaluatedProperties: false },
    [{ gift: true }],
    [{ gift: 1, to: 1 }],
  ],
  [
    { anyOf: [GIFT, { properties: { to: {} } }], unevaluatedProperties: false },
    [{ gift: true, to: 1 }],
    [{ gift: 1, to: 1 }],
  ],
  [{ allOf: [GIFT, { unevaluatedProperties: false }] }, [{}], [{ gift: true }]],
  [{ not: { not: GIFT }, unevaluatedProperties: false }, [{}], [{ gift: true }]],
  [
    { contains: { type: 'string' }, minContains: 0, unevaluatedItems: { const: 1 } },
    [[], [1, 'a']],
    [['a', 2]],
  ],
  [{ anyOf: [{ items: { type: 'string' } }, true], unevaluatedItems: false }, [['a']], [['a', 1]]],
  [
    { $schema: DRAFT_2019, contains: { type: 'string' }, unevaluatedItems: { const: 'a' } },
    [['a'], 1],
    [['b'], []],
  ],
  [
    { properties: PROTO('{"type": "boolean"}'), additionalProperties: false },
    [PROTO('true'), {}],
    [PROTO('1')],
  ],
  [{ dependentRequired: PROTO('["toString"]') }, [{}], [PROTO('1')]],
  [{ const: { valueOf: 1, constructor: {} } }, [{ constructor: {}, valueOf: 1 }], [{ valueOf: 1 }]],
  [{ uniqueItems: true }, [[1, '1', [1], true]], [['__proto__', '__proto__']]],
  [{ $schema: DRAFT_2019, type: 'array', items: { $recursiveRef: '#' } }, [[[[]]]], [[[1]]]],
  [
    {
      $ref: '#low',
      $dynamicRef: '#high',
      $defs: { a: { $anchor: 'low', minimum: 1 }, b: { $anchor: 'high', maximum: 2 } },
    },
    [1],
    [0, 3],
  ],
])('%j takes %j, and not %j', (schema, fitting, others) => {
  const { problems, complaints } = typeOf(schema);
  expect([problems, fitting.flatMap(complaints)]).toEqual([[], []]);
  expect(others.filter((value) => complaints(value).length === 0)).toEqual([]);
  expect(others.flatMap(complaints).join()).not.toContain('could not be checked');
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
    [
      'past the $id beside it, in draft 7',
      { $schema: DRAFT_7, $id: 'old/', $ref: 'n.json' },
      { 'n.json': NUMBER, 'old/n.json': { type: 'string' } },
    ],
    [
      'by the $id beside it, in draft 7, where nothing else is found',
      { $schema: DRAFT_7, $id: 'https://example.com/x/a', $ref: 'n' },
      { 'b.json': { $id: 'https://example.com/x/n', ...NUMBER } },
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

  test.each([
    ['dynamic', { $dynamicAnchor: 'node' }, { $dynamicRef: '#node' }],
    ['recursive', { $schema: DRAFT_2019, $recursiveAnchor: true }, { $recursiveRef: '#' }],
  ])('to the %s anchor of the way that led to it', (_, anchor, reference) => {
    const files = {
      'tree.json': { ...anchor, properties: { kid: reference } },
      'named.json': { ...anchor, $ref: 'tree.json', required: ['name'] },
    };
    const { complaints } = typeOf(
      { properties: { plain: { $ref: 'tree.json' }, named: { $ref: 'named.json' } } },
      files,
    );
    const tree = { name: 1, kid: {} };
    expect(complaints({ plain: tree, named: tree })).toEqual(['/named/kid/name is missing.']);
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
  [{ $schema: DRAFT_2019, prefixItems: [{}] }, 'Draft 2019-09 has no "prefixItems"'],
  [{ $schema: DRAFT_7, items: { $recursiveRef: '#' } }, 'Draft 7 has no "$recursiveRef"'],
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

  test('with choices within choices, and says where the value is wrong', () => {
    const oneOf = ['+', '-', '*'].map((op) => ({ properties: { op: { const: op }, of: { $ref: '#' } } }));
    const nested = (last: object) => Array.from({ length: 40 }).reduce((of) => ({ op: '*', of }), last);
    const { complaints } = typeOf({ oneOf });
    expect(complaints(nested({ op: '+' }))).toEqual([]);
    expect(complaints(nested({ op: '/' }))).toEqual([
      `${'/of'.repeat(40)}/op must be "+", "-" or "*", not "/".`,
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
          : { items: inner, prefixItems: few }),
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
    runs(100),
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

test('a schema that is inferred from a value of very many parts is still usable', () => {
  const wide = (member: unknown) =>
    Object.fromEntries(Array.from({ length: 80 }, (_, n) => [`k${n}`, member]));
  const value = wide(wide(1));
  const { problems, complaints } = typeOf(inferSchema([value]));
  expect([problems, complaints(value)]).toEqual([[], []]);
});

test.each([
  { '@type': 't', lat: 1 },
  { '@type': 't', stop: { '@type': 'Stop' } },
])('the schema that is inferred from %j takes it, with its "@type" or without', (value) => {
  const { complaints } = typeOf(inferSchema([value]));
  const bare = Object.fromEntries(Object.entries(value).slice(1));
  expect([value, bare].flatMap(complaints)).toEqual([]);
});
