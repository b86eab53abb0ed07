// The values a module author handles. They are written out, not inferred from the schemas, so the
// SDK's types work in a workspace that has no zod. The schemas are checked against them.

export type Json = null | boolean | number | string | Json[] | JsonObject;
export type JsonObject = { [key: string]: Json };

/** `{type, value}`, `{value}`, `{entity}`, or `{type}` alone: an empty slot for an output. */
export interface Parameter {
  /** The type offered, or several. Without it, the value's `@type` is used. */
  type?: string | string[];
  value?: Json;
  /** A reference to an entity in the same story. */
  entity?: string;
}

export interface Intent {
  action?: string;
  /** A module URL, or a package or manifest name that only one module has. */
  handler?: string;
  parameters?: Record<string, Parameter>;
}

/** The names from the story's root down to an instance. The console's own path is empty. */
export type InstancePath = string[];

export type Outcome = 'launched' | 'reused' | 'replaced';

export interface AddResult {
  outcome: Outcome;
  url: string;
  path: InstancePath;
  result: Json;
}

export const PROTOCOL_VERSION = 1;

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** A lookup that finds nothing inherited, so users may name things `constructor` or `__proto__`. */
export function own<T>(record: Readonly<Record<string, T>> | undefined, key: string): T | undefined {
  return record && Object.hasOwn(record, key) ? record[key] : undefined;
}
