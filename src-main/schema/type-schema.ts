import { toList } from '../common/collections.js';
import { quote } from '../common/text/words.js';
import type { SchemaViolation } from '../framework/resolving/type-checks.js';
import { messageOf } from '../protocol/errors.js';
import { isObject, type Json, type JsonObject } from '../protocol/values.js';
import { ANNOTATIONS, mapSubschemas, type Schema } from './keywords.js';
import { withinTime } from './time-limit.js';
import { Validator } from './validator.js';
import { explain } from './violations.js';

const LIMIT_MS = { first: 500, afterOverrun: 50, perMegabyte: 200 };

/** Examples and descriptions do not count. */
export function mentionsTypeKey(schema: JsonObject): boolean {
  const checking = (part: Schema): Schema =>
    typeof part === 'boolean'
      ? part
      : mapSubschemas(
          Object.fromEntries(Object.entries(part).filter(([keyword]) => !ANNOTATIONS.includes(keyword))),
          checking,
        );
  return JSON.stringify(checking(schema)).includes('"@type"');
}

/** One type's bundled schema. */
export class TypeSchema {
  private readonly validator: Validator;
  private overran = false;
  private readonly mentionsTypeKey: boolean;

  constructor(readonly json: JsonObject) {
    this.validator = new Validator(json);
    this.mentionsTypeKey = mentionsTypeKey(json);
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
      const found = withinTime(limit, () => explain(this.validator, this.json, value));
      if (found) return found;
    } catch (error) {
      return unchecked(messageOf(error));
    }
    this.overran = true;
    const pattern = this.validator.runningPattern;
    this.validator.runningPattern = undefined;
    return unchecked(
      pattern === undefined
        ? 'the check took too long'
        : `the pattern ${quote(pattern)} took too long, as one with a repeat inside a repeat can`,
    );
  }

  /** Whether a value fits, with no reasons. Undefined if the check takes longer than this. */
  fits(given: Json, milliseconds: number): boolean | undefined {
    const value = this.withoutTypeKey(given);
    return withinTime(
      () => milliseconds,
      () => this.validator.failures(this.json, value).length === 0,
    );
  }

  /** `@type` names a value's type, so it is not checked as data unless the schema mentions it. */
  private withoutTypeKey(value: Json): Json {
    if (this.mentionsTypeKey || !isObject(value) || !Object.hasOwn(value, '@type')) return value;
    return Object.fromEntries(Object.entries(value).filter(([key]) => key !== '@type'));
  }
}
