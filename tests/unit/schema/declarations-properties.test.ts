import fc from 'fast-check';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { declarationsOf, typesIn } from '../../../src-main/schema/declarations.js';
import { nameTypes } from '../../../src-main/schema/type-names.js';
import { runs } from '../../support/arbitraries.js';
import { smallSchema, smallValue, typeOf } from '../../support/schemas.js';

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

const SDK = `declare module 'storyscope/sdk' {
  type Json = null | boolean | number | string | Json[] | { [key: string]: Json };
  type JsonInput = null | boolean | number | string | readonly JsonInput[] | JsonObjectInput;
  type JsonObjectInput = { readonly [key: string]: JsonInput | undefined };
}`;

/** The values that the compiler refuses for their schema's type, each beside that schema. */
function refusedByCompiler(cases: [schema: object, values: unknown[]][]): string[] {
  const schemas = new Map(cases.map(([schema], n) => [`T${n}`, typeOf(schema).schema.json]));
  const lines = cases.flatMap(([schema, values], n) =>
    values.map((value) => {
      const typed = ['value', 'input'].map(
        (side) => `(${JSON.stringify(value)}) satisfies $Types['T${n}']['${side}'];`,
      );
      return { code: typed.join(' '), label: `${JSON.stringify(value)} for ${JSON.stringify(schema)}` };
    }),
  );
  const declarations = declarationsOf({ modules: [], schemas, lenient: false });
  const files = { '/sdk.d.ts': SDK, '/main.ts': [...lines.map(({ code }) => code), declarations].join('\n') };
  const options = { strict: true, lib: ['lib.es5.d.ts'], types: [] };
  const host = ts.createCompilerHost(options);
  const readFile = host.readFile;
  host.readFile = (name) => files[name] ?? readFile(name);
  const program = ts.createProgram(Object.keys(files), options, host);
  const main = program.getSourceFile('/main.ts');
  const refused = program
    .getSemanticDiagnostics(main)
    .map(
      ({ start, messageText }) =>
        lines[main.getLineAndCharacterOfPosition(start).line]?.label ??
        ts.flattenDiagnosticMessageText(messageText, ' '),
    );
  return [...new Set(refused)];
}

const LEVEL = { properties: { level: { type: 'number' } } };
const NOTE = { properties: { note: { type: 'string' } } };

test('a declaration allows what the host allows, and still refuses what is plainly wrong', () => {
  const cases: [schema: object, fitting: unknown[], wrong: unknown][] = [
    [{ anyOf: [{ type: 'object' }, { type: 'boolean' }], ...LEVEL }, [true, { level: 1 }], 'text'],
    [{ oneOf: [{ type: 'array' }, { type: 'null' }], items: { type: 'string' } }, [null, ['a']], [1]],
    [LEVEL, ['text', [1], { level: 1 }], { level: '' }],
    [{ allOf: [{ type: 'object' }, LEVEL] }, [{ level: 1 }], 'text'],
    [{ type: 'object', $ref: '#/$defs/a', $defs: { a: LEVEL } }, [{ level: 1 }], 'text'],
    [{ type: 'object', ...LEVEL, if: NOTE, then: {} }, [{ level: 1, note: '' }], { levle: 1 }],
    [
      { type: 'object', ...LEVEL, if: {}, then: { $ref: '#/$defs/a' }, $defs: { a: NOTE } },
      [{ note: '' }],
      1,
    ],
    [{ type: 'object', ...LEVEL, dependentRequired: { level: ['unit'] } }, [{ level: 1, unit: '' }], 1],
    [{ type: 'object', allOf: [LEVEL], additionalProperties: true }, [{ other: 1 }], { level: '' }],
    [
      { type: 'object', allOf: [NOTE], unevaluatedProperties: { type: 'number' } },
      [{ note: '', n: 1 }],
      { note: 1 },
    ],
    [{ type: 'object', patternProperties: { '^n': { type: 'number' } } }, [{ n: 1, other: '' }], 1],
    [{ type: 'array', contains: { type: 'string' }, unevaluatedItems: false }, [['a']], 1],
  ];
  for (const [schema, fitting] of cases) expect(fitting.flatMap(typeOf(schema).complaints)).toEqual([]);
  expect(refusedByCompiler(cases.map(([schema, fitting, wrong]) => [schema, [...fitting, wrong]]))).toEqual(
    cases.map(([schema, , wrong]) => `${JSON.stringify(wrong)} for ${JSON.stringify(schema)}`),
  );
});

test('the declaration of a generated schema allows each value that the host allows', () => {
  const samples = fc.sample(
    fc.tuple(smallSchema, fc.array(smallValue, { minLength: 12, maxLength: 12 })),
    runs(150),
  );
  const cases = samples.map(([schema, values]): [object, unknown[]] => {
    const { complaints } = typeOf(schema);
    return [schema, values.filter((value) => complaints(value).length === 0)];
  });
  expect(cases.flatMap(([, values]) => values).length).toBeGreaterThan(cases.length);
  expect(refusedByCompiler(cases)).toEqual([]);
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
