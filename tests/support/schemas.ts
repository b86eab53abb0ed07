// Schemas as a package would hold them, and generated schemas with values that often fit.
import fc from 'fast-check';
import { readJson } from '../../src-main/diagnostics/read-json.js';
import { readPackageTypes } from '../../src-main/schema/package-types.js';
import { readTypesFile } from '../../src-main/schema/schema-file.js';

const textOf = (content: unknown) =>
  typeof content === 'string' ? content : JSON.stringify(content, null, 2);

/** The type `t` of a package with these other files. */
export function typeOf(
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

const scalar = fc.constantFrom(null, true, 0, 1, 2.5, '', 'x');

/** Its objects have only the keys `a` and `b`. */
export const smallValue = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 2 },
    scalar,
    fc.array(tie('value'), { maxLength: 3 }),
    fc.record({ a: tie('value'), b: tie('value') }, { requiredKeys: [], noNullPrototype: true }),
  ),
})).value;

function smallSchemaOf(depth: number, references: string[]): fc.Arbitrary<object> {
  const kind = fc.constantFrom('object', 'array', 'string', 'number', 'integer', 'boolean', 'null');
  const below = depth === 0 ? fc.record({ type: kind }) : smallSchemaOf(depth - 1, references);
  const inner = fc.oneof(fc.boolean(), { arbitrary: below, weight: 5 });
  const few = fc.array(inner, { minLength: 1, maxLength: 2 });
  const keywords = Object.entries<fc.Arbitrary<unknown>>({
    type: fc.oneof(kind, fc.uniqueArray(kind, { minLength: 2, maxLength: 3 })),
    enum: fc.array(smallValue, { minLength: 1, maxLength: 3 }),
    properties: fc.record({ a: inner, b: inner }),
    required: fc.constantFrom(['a'], ['b']),
    patternProperties: fc.record({ '^a': inner }),
    additionalProperties: inner,
    unevaluatedProperties: inner,
    dependentSchemas: fc.record({ a: inner }),
    items: inner,
    prefixItems: few,
    contains: inner,
    unevaluatedItems: inner,
    minItems: fc.nat(2),
    allOf: few,
    anyOf: few,
    oneOf: few,
    not: inner,
    if: inner,
    then: inner,
    else: inner,
    ...(references.length > 0 && { $ref: fc.constantFrom(...references) }),
  }).map(([keyword, value]) => fc.tuple(fc.constant(keyword), value));
  return fc.array(fc.oneof(...keywords), { minLength: 1, maxLength: 4 }).map(Object.fromEntries);
}

/** A schema for a `smallValue`. Where it has `properties`, they are both of that value's keys. */
export const smallSchema = fc
  .tuple(smallSchemaOf(1, ['#/$defs/part']), smallSchemaOf(0, []))
  .map(([schema, part]) => ({ ...schema, $defs: { part } }));
