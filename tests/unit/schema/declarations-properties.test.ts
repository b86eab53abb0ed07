import fc from 'fast-check';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { declarationsOf, typesIn } from '../../../src-main/schema/declarations.js';
import { nameTypes } from '../../../src-main/schema/type-names.js';
import { runs } from '../../support/arbitraries.js';

const AWKWARD = [
  '*/',
  '/*',
  '*',
  '/',
  '"',
  '\\',
  '`',
  '\n',
  '\r',
  '\u2028',
  '\ud800',
  '\0',
  '.',
  '1',
  'ß',
  '名',
  'new',
  'readonly',
  'class',
  'Input',
  'sdk',
  '__proto__',
  '@deprecated',
];
const text = fc.oneof(
  fc.string({ unit: fc.constantFrom(...AWKWARD), minLength: 1, maxLength: 3 }),
  fc.string({ unit: 'binary', minLength: 1 }),
);
const few = <T>(item: fc.Arbitrary<T>, minLength = 0) => fc.array(item, { minLength, maxLength: 3 });
const named = <T>(item: fc.Arbitrary<T>) => fc.dictionary(text, item, { maxKeys: 3 });
const kind = fc.constantFrom('object', 'array', 'string', 'number', 'integer', 'boolean', 'null');

function schemaOf(depth: number) {
  const inner = depth === 0 ? fc.boolean() : fc.oneof(fc.boolean(), schemaOf(depth - 1), schemaOf(depth - 1));
  const keywords = Object.entries({
    type: fc.oneof(kind, few(kind, 1)),
    description: text,
    deprecated: fc.boolean(),
    const: fc.jsonValue({ maxDepth: 2 }),
    enum: few(fc.oneof(text, fc.jsonValue({ maxDepth: 1 })), 1),
    $ref: fc.constantFrom('#', '#/$defs/part'),
    properties: named(inner),
    patternProperties: named(inner),
    required: few(text),
    additionalProperties: inner,
    items: inner,
    prefixItems: few(inner, 1),
    minItems: fc.nat(3),
    allOf: few(inner, 1),
    anyOf: few(inner, 1),
    then: inner,
  }).map(([keyword, value]) => fc.tuple(fc.constant(keyword), value as fc.Arbitrary<unknown>));
  return fc.array(fc.oneof(...keywords), { maxLength: 5 }).map(Object.fromEntries);
}

const whole = fc.tuple(schemaOf(2), schemaOf(1)).map(([schema, part]) => ({ ...schema, $defs: { part } }));
const parameter = fc.record({
  name: text,
  types: few(text, 1),
  required: fc.boolean(),
  direction: fc.constantFrom('input', null),
});
const module = fc.record({
  url: text.map((name) => `fuchsia-pkg://fuchsia.com/${name}#meta/module.json`),
  intentFilters: few(
    fc.record({ action: text, doc: fc.option(text), parameters: few(parameter), result: text }),
  ),
});
const workspace = fc.record({
  modules: few(module),
  schemas: few(fc.tuple(text, whole)).map((entries) => new Map(entries)),
  lenient: fc.boolean(),
});

test('declarations parse, survive UTF-8, and name each type once, whatever users wrote', () => {
  fc.assert(
    fc.property(workspace, (given) => {
      const source = declarationsOf(given);
      const file = ts.createSourceFile('types.d.ts', source, ts.ScriptTarget.ES2022);
      expect(file.parseDiagnostics.map(({ messageText }) => messageText)).toEqual([]);
      expect(Buffer.from(source).toString()).toBe(source);
      const names = file.statements.filter(ts.isTypeAliasDeclaration).map(({ name }) => name.text);
      expect(new Set(names).size).toBe(names.length);
      const [registry] = file.statements.filter(ts.isInterfaceDeclaration);
      expect(registry.members.map(({ name }) => name.text)).toEqual(typesIn(given));
    }),
    runs(300),
  );
});

test('a deep schema gives declarations of a size to match', () => {
  let schema: object = { type: 'string' };
  for (let depth = 0; depth < 30; depth++)
    schema = {
      properties: { a: schema },
      additionalProperties: { type: 'number' },
      anyOf: [{ required: ['a'] }, { required: ['b'] }],
    };
  const source = declarationsOf({ modules: [], schemas: new Map([['Deep', schema]]), lenient: false });
  expect(source.length).toBeLessThan(100_000);
});

test('a type is named by as few words as tell it from the others', () => {
  const names = {
    'com.fuchsia.geolocation': 'Geolocation',
    'shop.Item': 'ShopItem',
    'game.item': 'GameItem',
    'shop.order.v2': 'OrderV2',
    'form.Input': 'FormInput',
    'a-b': 'AB',
    a_b: 'AB_2',
    '3d': 'Type3d',
    class: 'Class',
  };
  expect(Object.fromEntries(nameTypes(Object.keys(names), new Set(['Input'])))).toEqual(names);
});
