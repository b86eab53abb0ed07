import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { matches } from '../../../src-main/automation/match.js';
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
  const subject = { name: 'a', workspace: '/shop', nameOf: () => 'a' };
  const played = {
    steps: [{ step: { add: { name: 'a', action: 'open' } }, seq: 1 }],
    events: [{ kind: 'story', state: 'resumed', seq: 1, time: Date.parse('2026-03-05T10:15:00Z') }],
  };
  const expected = [{ line: 'Saved in /shop on 2026-03-05, for 2026-07-01' }];
  const text = scenarioOf(subject as never, { kind: 'race', message: '', played, expected } as never);
  expect(parse(text).steps[0].expect[1]).toEqual({ line: 'Saved in ${any} on ${any}, for 2026-07-01' });
});
