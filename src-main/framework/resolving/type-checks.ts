import type { Violation } from '../../protocol/methods/types.js';
import type { TypeMismatch } from '../../protocol/schemas/intent.js';
import type { Json } from '../../protocol/values.js';

/** One way in which a value breaks a schema. */
export interface SchemaViolation extends Violation {
  /** The value is the wrong kind of JSON, such as a string in the place of an object. */
  wrongKind?: true;
}

/** The schema of each type that has one, or `broken` if the schema has errors. */
export type TypeSchemas = ReadonlyMap<string, { violations(value: Json): SchemaViolation[] } | 'broken'>;

const MOST_QUOTED = 3;

const leadIn = (type: string): string => ` does not fit the type ${type}: `;

export function violationsOf(schemas: TypeSchemas, type: string, value: Json): SchemaViolation[] {
  const schema = schemas.get(type);
  return schema === undefined || schema === 'broken' ? [] : schema.violations(value);
}

/** Undefined if there is no value, or it fits any of the types. `subject` is the start of the message. */
export function mismatchOf(
  schemas: TypeSchemas,
  types: readonly string[],
  value: Json | undefined,
  subject: string,
): TypeMismatch | undefined {
  if (value === undefined) return undefined;
  let closest: { type: string; violations: SchemaViolation[] } | undefined;
  for (const type of types) {
    const violations = violationsOf(schemas, type, value);
    if (violations.length === 0) return undefined;
    if (!closest || violations.length < closest.violations.length) closest = { type, violations };
  }
  if (!closest) return undefined;
  const { type, violations } = closest;
  const words = violations
    .slice(0, MOST_QUOTED)
    .map(({ message }, index) => (index === 0 ? message : `Also, ${message}`));
  return { type, pointer: violations[0]?.pointer ?? '', message: subject + leadIn(type) + words.join(' ') };
}

/** A short form for a timeline row, which has little room and already names the instance. */
export function shortMismatch({ type, parameter, message }: TypeMismatch): string {
  const faults = message.slice(message.indexOf(leadIn(type)) + leadIn(type).length);
  return `${parameter ?? type}: ${faults}`;
}

/** The offered types that the receiver accepts. If it accepts none or lists none, all the offered types. */
export function takenAs(offered: string[], taken: string[] | null | undefined): string[] {
  const both = offered.filter((type) => taken?.includes(type));
  return both.length > 0 ? both : offered;
}

/** An entity can be taken as any of its types, so it has to fit each. */
export function entityMismatch(schemas: TypeSchemas, types: string[], data: Json): TypeMismatch | undefined {
  return types.map((type) => mismatchOf(schemas, [type], data, 'The entity')).find(Boolean);
}
