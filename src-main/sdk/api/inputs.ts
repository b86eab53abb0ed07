// What a program may hand to the SDK. It is wider than what the SDK hands back, which is plain and mutable.
import type { ListItem, ViewBlock } from '../../protocol/values.js';

/**
 * An interface is not assignable to an index signature. So this accepts any object, except those that are
 * clearly not JSON: a Promise, Map, Set or function.
 */
type OrdinaryObject = object & {
  readonly [Symbol.toStringTag]?: never;
  readonly [Symbol.iterator]?: never;
  readonly [Symbol.hasInstance]?: never;
};

/** An object of `Member`s. The members of a literal are checked; those of an interface are trusted. */
type RecordInput<Member> = { readonly [key: string]: Member } | OrdinaryObject;

/** JSON to send. Unlike `Json`, it takes interfaces, readonly arrays and `as const` values. */
export type JsonInput = null | boolean | number | string | readonly JsonInput[] | JsonObjectInput;
export type JsonObjectInput = { readonly [key: string]: JsonInput | undefined } | OrdinaryObject;

export interface ParameterInput {
  /** The type offered, or several. Without it, the value's `@type` is used. */
  type?: string | readonly string[];
  value?: JsonInput;
  /** A reference to an entity in the same story. */
  entity?: string;
}

export interface IntentInput {
  action?: string;
  /** A module URL, or a package or manifest name that only one module has. */
  handler?: string;
  parameters?: RecordInput<ParameterInput | undefined>;
}

export type ViewInput = readonly (
  | Exclude<ViewBlock, { type: 'fields' | 'list' | 'page' }>
  | { type: 'page'; id: string; src: string; data?: JsonInput }
  | { type: 'fields'; fields: RecordInput<string | number> }
  | { type: 'list'; id: string; items: readonly ListItem[] }
)[];
