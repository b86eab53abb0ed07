import { _, Ajv2020, Name, type ErrorObject } from 'ajv/dist/2020.js';
import { toList } from '../common/collections.js';
import { quote } from '../common/text/words.js';
import type { SchemaViolation } from '../framework/resolving/type-checks.js';
import { messageOf } from '../protocol/errors.js';
import { isObject, type Json, type JsonObject } from '../protocol/values.js';
import { ANNOTATIONS, mapSubschemas, regExpOf, type Schema } from './keywords.js';
import { costOf, spend, VISIT, withinTime } from './time-limit.js';
import { explain, type Validate } from './violations.js';

const ROOT = 'storyscope:type';
/** Our own keyword, which counts work for the time limit. It is added to each schema that can be applied repeatedly. */
const METER = 'storyscope:meter';
const REPEATED = [
  '$defs',
  'items',
  'unevaluatedItems',
  'contains',
  'additionalProperties',
  'unevaluatedProperties',
  'patternProperties',
  'propertyNames',
];
/** A list of a million wrong items is one mistake. */
const MOST_ERRORS = 50;
const LIMIT_MS = { first: 500, afterOverrun: 50, perMegabyte: 200 };

/** One type's bundled schema. It is compiled when the first value is checked. */
export class TypeSchema {
  private validate: Validate | undefined;
  private overran = false;
  private lastPattern: string | undefined;
  private readonly mentionsTypeKey: boolean;

  constructor(readonly json: JsonObject) {
    this.mentionsTypeKey = JSON.stringify(json).includes('"@type"');
  }

  /** The same for two schemas that differ only in their descriptions, key order and names for definitions. */
  get fingerprint(): string {
    const { $defs = {}, ...own } = this.json;
    const order = ['#'];
    const describe = (schema: Schema): Schema => {
      if (typeof schema === 'boolean') return schema;
      const sorted = <T>(object: Record<string, T>): Record<string, T> =>
        Object.fromEntries(Object.entries(object).sort(([a], [b]) => (a < b ? -1 : 1)));
      const members = Object.entries(sorted(schema)).flatMap(([keyword, value]): [string, Json][] => {
        if (ANNOTATIONS.includes(keyword)) return [];
        if (keyword === '$ref' && typeof value === 'string')
          return [[keyword, order.includes(value) ? order.indexOf(value) : order.push(value) - 1]];
        if (['required', 'enum', 'type'].includes(keyword)) {
          const items = toList(value).map((item) => JSON.stringify(item));
          return [[keyword, items.sort()]];
        }
        return [[keyword, isObject(value) ? sorted(value) : value]];
      });
      return mapSubschemas(Object.fromEntries(members), describe);
    };
    const parts = [describe(own)];
    for (let next = 1; next < order.length; next++)
      parts.push(describe(($defs as Record<string, Schema>)[order[next]?.split('/').at(-1) ?? ''] ?? true));
    return JSON.stringify(parts);
  }

  /** How a value breaks the schema, the most useful first. A value that cannot be checked counts as invalid. */
  violations(given: Json): SchemaViolation[] {
    const value = this.withoutTypeKey(given);
    const unchecked = (why: string): SchemaViolation[] => [
      { pointer: '', message: `it could not be checked: ${why}.` },
    ];
    const limit = (): number =>
      Math.ceil(
        (this.overran ? LIMIT_MS.afterOverrun : LIMIT_MS.first) +
          (JSON.stringify(value).length / 1e6) * LIMIT_MS.perMegabyte,
      );
    try {
      this.validate ??= this.compile();
      const { validate } = this;
      const found = withinTime(limit, () => explain(validate, value));
      if (found) return found;
    } catch (error) {
      return unchecked(messageOf(error));
    }
    this.overran = true;
    const { lastPattern } = this;
    this.lastPattern = undefined;
    return unchecked(
      lastPattern === undefined
        ? 'the check took too long'
        : `the pattern ${quote(lastPattern)} took too long, as one with a repeat inside a repeat can`,
    );
  }

  /** `@type` names a value's type, so it is not checked as data unless the schema mentions it. */
  private withoutTypeKey(value: Json): Json {
    if (this.mentionsTypeKey || !isObject(value) || !Object.hasOwn(value, '@type')) return value;
    return Object.fromEntries(Object.entries(value).filter(([key]) => key !== '@type'));
  }

  private compile(): Validate {
    const regExp = (pattern: string): { test(text: string): boolean; toString(): string } => {
      const compiled = regExpOf(pattern);
      const cost = costOf(pattern);
      const test = (text: string): boolean => {
        spend(cost(text.length));
        this.lastPattern = pattern;
        const matches = compiled.test(text);
        this.lastPattern = undefined;
        return matches;
      };
      return { test, toString: () => pattern };
    };
    const ajv = new Ajv2020({
      // `Bundle` has already checked the schema, with clearer messages.
      meta: false,
      validateSchema: false,
      strict: false,
      validateFormats: false,
      // Otherwise each key nests the generated code deeper, and a misspelt key is not seen beside the missing one.
      allErrors: true,
      verbose: true,
      messages: false,
      ownProperties: true,
      inlineRefs: false,
      multipleOfPrecision: 9,
      code: { optimize: false, regExp: Object.assign(regExp, { code: 'regExp' }) },
    });
    const meter = (data: unknown, isQuadratic: boolean): void =>
      spend(VISIT + (isQuadratic && Array.isArray(data) ? 10 * data.length ** 2 : 0));
    ajv.addKeyword({
      keyword: METER,
      before: '$ref',
      code: ({ gen, it, data, parentSchema }) => {
        gen.code(_`${gen.scopeValue('func', { ref: meter })}(${data}, ${parentSchema.uniqueItems === true})`);
        // Do not stop inside `anyOf` or `oneOf`, where a later branch may cancel the errors.
        if (!it.compositeRule)
          gen.if(_`${new Name('errors')} > ${MOST_ERRORS}`, () =>
            gen.assign(_`${it.validateName}.errors`, new Name('vErrors')).return(false),
          );
      },
    });
    ajv.addSchema(prepare(this.json), ROOT);
    // This compiles the schema now, so that the time limit of a check cannot interrupt the compiler.
    ajv.getSchema(ROOT);
    return (reference, value) => {
      const validate = ajv.getSchema(reference === '#' ? ROOT : ROOT + reference);
      return !validate || validate(value) ? [] : (validate.errors as ErrorObject[]);
    };
  }
}

/** Adds the meter keyword. Moves each branch of a choice to `$defs`, so that it can be run alone to explain errors. */
function prepare(root: JsonObject): JsonObject {
  const branches: [string, Schema][] = [];
  const visit = (schema: Schema, keyword: string): Schema => {
    const inner = typeof schema === 'boolean' ? schema : mapSubschemas(schema, visit);
    const isMetered = isObject(inner) && (REPEATED.includes(keyword) || inner.uniqueItems === true);
    const metered = isMetered ? { ...inner, [METER]: true } : inner;
    if (keyword !== 'anyOf' && keyword !== 'oneOf') return metered;
    const name = `_${branches.length}`;
    branches.push([name, metered]);
    return { $ref: `#/$defs/${name}` };
  };
  const prepared = visit(root, '$defs') as JsonObject;
  return {
    ...prepared,
    $defs: { ...(prepared.$defs as JsonObject | undefined), ...Object.fromEntries(branches) },
  };
}
