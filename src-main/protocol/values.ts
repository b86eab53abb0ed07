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

/** Tokens have a prefix so that they can be found, and taken out of what is shared. */
export const TOKEN_PREFIX = 'sst_';
export const TOKEN_PATTERN = `${TOKEN_PREFIX}[\\w-]{43}`;

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** A lookup that finds nothing inherited, so users may name things `constructor` or `__proto__`. */
export function own<T>(record: Readonly<Record<string, T>> | undefined, key: string): T | undefined {
  return record && Object.hasOwn(record, key) ? record[key] : undefined;
}

/** How a child's surface is placed beside its parent's on the Stage. */
export interface SurfaceRelation {
  /** Side by side (the default), in the parent's place, or over it. */
  arrangement?: 'copresent' | 'sequential' | 'ontop';
  /** A dependent child is removed with its parent. */
  dependency?: 'dependent' | 'none';
  /** Its width, relative to its parent's 1. */
  emphasis?: number;
}

export interface ListItem {
  /** What a tap reports. The default is the title. */
  id?: string;
  title: string;
  subtitle?: string;
  selected?: boolean;
}

/** A web page of the module's own, in a sandboxed frame. */
export interface PageBlock {
  type: 'page';
  id: string;
  /** An HTML file, from the package root. Its folder is what the page can load. */
  src: string;
  /** What the page's `onData` gets. */
  data?: Json;
}

/** Apart from a page, all of it is drawn as text, never as markup. */
export type ViewBlock =
  | { type: 'heading'; text: string }
  | { type: 'text'; text: string }
  | { type: 'fields'; fields: Record<string, string | number> }
  | { type: 'list'; id: string; items: ListItem[] }
  | { type: 'button'; id: string; label: string }
  | { type: 'input'; id: string; label: string; value?: string }
  | PageBlock;

export type View = ViewBlock[];

export interface Tap {
  /** The id of the button, list or input. */
  id: string;
  /** The id of the list's item, or the text of the input. */
  value?: string;
}

/** What `onTap` gets in a module that shows a page, whose taps carry any JSON. Give its parameter this type. */
export interface PageTap {
  id: string;
  value?: Json;
}

/** What a link holds. Where that is an entity, `value` is the entity's data. */
export interface LinkContent {
  type?: string | string[];
  value?: Json;
  entity?: string;
}

export interface Entity {
  reference: string;
  types: string[];
  data: Json;
}
