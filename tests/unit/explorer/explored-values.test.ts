import { setImmediate } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { matches } from '../../../src-main/automation/match.js';
import { Secrets } from '../../../src-main/common/secrets/secrets.js';
import { scenarioOf } from '../../../src-main/explorer/finding-scenario.js';
import { commonText } from '../../../src-main/explorer/races/generalize.js';
import { TypeValues } from '../../../src-main/explorer/values/type-values.js';
import { expectedText } from '../../../src-main/scenario-format/wildcards.js';
import { TypeSchema } from '../../../src-main/schema/type-schema.js';
import { TYPES } from '../../support/corpus/specimen.js';

const source = (schema, samples = [], seed = 1) =>
  new TypeValues({ schemaOf: () => schema, samplesOf: () => samples }, seed);
const valuesOf = (schema, samples = []) => source(schema, samples).of('T');

test.each(
  Object.entries({
    ...TYPES,
    merged: {
      allOf: [
        { properties: { a: { type: 'integer', minimum: 3 } }, required: ['a'] },
        { properties: { a: { maximum: 9 } } },
      ],
    },
    conditional: {
      type: 'object',
      if: { properties: { a: { const: 1 } }, required: ['a'] },
      then: { required: ['b'] },
    },
    tuple: { type: 'array', prefixItems: [{ type: 'string' }, { type: 'boolean' }], items: false },
    unique: { type: 'array', items: { enum: [1, 2, 3] }, uniqueItems: true, minItems: 2 },
    dictionary: { type: 'object', additionalProperties: { type: 'integer' }, minProperties: 1 },
    steps: { type: 'number', multipleOf: 0.25, exclusiveMinimum: 0, exclusiveMaximum: 2 },
    price: { type: 'number', multipleOf: 0.001, minimum: 123456789012.001, maximum: 123456789013 },
    sevens: { type: 'integer', multipleOf: 0.7, minimum: 1 },
    named: { $ref: '#/$defs/x', $defs: { x: { type: ['string', 'null'], minLength: 5 } } },
  }),
)('%s gets varied values, and those and their simpler forms are all valid', (_, schema) => {
  const values = source(schema);
  const all = values
    .of('T')
    .flatMap((value, index) => [value, ...(index < 10 ? values.simpler('T', value) : [])]);
  expect(values.of('T').length).toBeGreaterThan(4);
  const validator = new TypeSchema(schema);
  expect(all.filter((value) => validator.violations(value).length > 0)).toEqual([]);
});

test.each([1, 2, 3, 4, 5])('with seed %i, the first values have the edges', (seed) => {
  const first = (schema) => source(schema, [], seed).of('T').slice(0, 30);
  expect(first({ type: 'integer', minimum: -7, maximum: 4000 })).toEqual(
    expect.arrayContaining([-7, 0, 4000]),
  );
  expect(new Set(first(TYPES.Measure).map(({ unit }) => unit)).size).toBe(7);
  expect(first(TYPES.Scores)).toContainEqual([]);
  expect(first(TYPES.Person).map(Object.keys)).toContainEqual(['name']);
  expect(first({ type: 'string' })).toEqual(expect.arrayContaining(['', '日本語']));
});

test('examples and samples come first, unless they break the schema', () => {
  expect(valuesOf({ type: 'integer', examples: [17] }, ['no', 23]).slice(0, 2)).toEqual([17, 23]);
});

test('nothing is guessed: without a schema there are only the samples, and so for a format that is unknown', () => {
  expect(valuesOf(undefined)).toEqual([]);
  expect(valuesOf(undefined, [{ a: 'long' }])).toEqual([{ a: 'long' }]);
  expect([...source(undefined, [{ a: 'long' }]).simpler('T', { a: 'long' })]).toEqual([]);
  expect(valuesOf({ type: 'string', format: 'iban' })).toEqual([]);
  expect(valuesOf({ type: 'string', format: 'iban', examples: ['DE89'] })).toEqual(['DE89']);
});

const levels = (count: number, level: (next: object) => object, last: object) => ({
  $ref: '#/$defs/0',
  $defs: Object.fromEntries(
    Array.from({ length: count + 1 }, (_, n) => [n, n < count ? level({ $ref: `#/$defs/${n + 1}` }) : last]),
  ),
});
const listOf = (items: object, minItems: number) => ({ type: 'array', items, minItems });

test.each(
  Object.entries({
    text: { type: 'string', minLength: 1e9 },
    list: listOf({}, 1e9),
    object: { type: 'object', additionalProperties: {}, minProperties: 1e9 },
    nesting: levels(10, (next) => listOf(next, 100), { type: 'null' }),
    constant: listOf({ const: 'x'.repeat(50_000) }, 1000),
    pattern: { type: 'string', pattern: '^((a{1000}){1000}){1000}$' },
  }),
)('a schema that asks for a huge %s gets no value, and a remedy', (_, schema) => {
  const values = source(schema);
  expect(values.of('T')).toEqual([]);
  expect(values.whyNone('T')).toMatch(/(has|takes) over \d.*Give the schema "examples"/);
});

test('a huge part that is optional is left out', () => {
  expect(valuesOf({ properties: { blob: { type: 'string', minLength: 1e9 } } })).toEqual([{}]);
  const links = Array.from({ length: 30 }, (_, n) => [`link${n}`, { $ref: '#' }]);
  expect(valuesOf({ properties: Object.fromEntries(links) })).not.toEqual([]);
});

test('other work goes on while values are made, and they are the same values', async () => {
  const schema = listOf({ type: 'integer' }, 120);
  const values = source(schema);
  const preparing = values.prepare(['T'], new AbortController().signal).then(() => 'values');
  expect(await Promise.race([preparing, setImmediate('other work')])).toBe('other work');
  await preparing;
  expect(values.of('T')[0]).toHaveLength(120);
  expect(values.of('T')).toEqual(valuesOf(schema));
});

test('a date stays a date as its value is simplified', () => {
  const values = source(TYPES.Booking);
  const days = values.of('T').flatMap((value) => [...values.simpler('T', value)].map(({ day }) => day));
  expect(days.filter((day) => Number.isNaN(Date.parse(day)))).toEqual([]);
});

test('what texts have in common keeps the words that they share, and matches each of them', () => {
  const never = () => false;
  expect(commonText(['Order 7f3a is ready', 'Order 91bc is ready'], never)).toBe('Order ${any} is ready');
  expect(commonText(['To New York now', 'To Rome now'], never)).toBe('To ${any} now');
  const sentence = fc
    .array(fc.constantFrom('a', 'b', '12', '${x}'), { minLength: 1, maxLength: 4 })
    .map((words) => `Go ${words.join(' ')} on`);
  fc.assert(
    fc.property(fc.array(sentence, { minLength: 1, maxLength: 3 }), (texts) =>
      texts.every((text) => matches(expectedText(commonText(texts, never), new Map()), text)),
    ),
    { seed: 1, numRuns: 500 },
  );
});

test("a race's scenario expects neither the date nor the folder of the runs that showed it", () => {
  const subject = { name: 'a', workspace: '/shop', nameOf: () => 'a', secrets: new Secrets({}) };
  const played = {
    steps: [{ step: { add: { name: 'a', action: 'open' } }, seq: 1 }],
    events: [{ kind: 'story', state: 'resumed', seq: 1, time: Date.parse('2026-03-05T10:15:00Z') }],
  };
  const expected = [{ line: 'Saved in /shop on 2026-03-05, for 2026-07-01' }];
  const text = scenarioOf(subject as never, { kind: 'race', message: '', played, expected } as never);
  expect(parse(text).steps[0].expect[1]).toEqual({ line: 'Saved in ${any} on ${any}, for 2026-07-01' });
});
