import { z } from 'zod';
import { stub } from './debugging.js';

export const dialect = z.enum(['facet', 'intent-filters', 'action', 'verb', 'none']);
export const direction = z.enum(['input', 'output', 'input/output']);
export const compositionPattern = z.enum(['ticker', 'comments-right']);

/** Lines and columns count from 1; columns are in UTF-16 units, as in most editors. */
export const range = z.object({ line: z.int(), column: z.int(), endLine: z.int(), endColumn: z.int() });

export const textEdit = z.object({ offset: z.int(), length: z.int(), text: z.string() });

export const fix = z.object({
  title: z.string(),
  edits: z.array(textEdit),
  /** It guesses nothing and drops nothing, so `check --fix` applies it unasked. */
  safe: z.boolean(),
  /** It changes no text: the file is to be saved as UTF-8. */
  toUtf8: z.boolean().optional(),
});

export const diagnostic = z.object({
  severity: z.enum(['error', 'warning', 'info']),
  code: z.string(),
  message: z.string(),
  ...range.shape,
  remedy: z.string(),
  fixes: z.array(fix),
});

export const constraint = z.object({
  name: z.string(),
  types: z.array(z.string()),
  required: z.boolean(),
  /** Null where the package has no template: either side may then write. */
  direction: direction.nullable(),
});

export const intentFilter = z.object({
  action: z.string(),
  doc: z.string().nullable(),
  parameters: z.array(constraint),
  /** The type of the handler's result, where the template names one. */
  result: z.string().optional(),
});

export const module = z.object({
  url: z.string(),
  binary: z.string().nullable(),
  suggestionHeadline: z.string().nullable(),
  compositionPattern: compositionPattern.nullable(),
  placeholderColor: z.string().nullable(),
  intentFilters: z.array(intentFilter),
  /** Set for an agent. An eager one starts with its profile's first story, and a lazy one when it is first needed. */
  agent: z.enum(['lazy', 'eager']).optional(),
});

/** A row of the module index: an indexed module, or a manifest that errors keep out. */
export const indexEntry = z.object({
  url: z.string(),
  /** The shortest name that works as a handler. */
  name: z.string(),
  file: z.string().nullable(),
  dialect,
  module: module.nullable(),
  errors: z.int(),
  warnings: z.int(),
  /** Why there is nothing to run, or null. */
  cannotRun: z.string().nullable(),
  instances: z.int(),
  stub: stub.nullable(),
  reload: z.boolean(),
  debug: z.boolean(),
  /** A process that was started by hand is attached as this module. */
  attached: z.boolean(),
});

export const problem = z.object({ file: z.string(), ...diagnostic.shape });

/** An action or type where a manifest names it. */
export const mention = z.object({ kind: z.enum(['action', 'type']), value: z.string(), ...range.shape });

export const fileCheck = z.object({
  kind: z.enum(['manifest', 'template', 'settings', 'scenario', 'types', 'schema', 'source']),
  dialect,
  module: module.nullable(),
  diagnostics: z.array(diagnostic),
  mentions: z.array(mention),
  /** It is of an older dialect, which `manifest.convert` can rewrite. */
  convertible: z.boolean(),
  /** For a source: the URLs of the modules that load it, among those that have an instance. */
  loadedBy: z.array(z.string()).optional(),
});

export type Dialect = z.infer<typeof dialect>;
export type Direction = z.infer<typeof direction>;
export type Range = z.infer<typeof range>;
export type TextEdit = z.infer<typeof textEdit>;
export type Fix = z.infer<typeof fix>;
export type Diagnostic = z.infer<typeof diagnostic>;
export type Constraint = z.infer<typeof constraint>;
export type IntentFilter = z.infer<typeof intentFilter>;
export type Module = z.infer<typeof module>;
export type IndexEntry = z.infer<typeof indexEntry>;
export type Mention = z.infer<typeof mention>;
export type FileCheck = z.infer<typeof fileCheck>;
/** The kinds that Storyscope itself reads. */
export type FileKind = Exclude<FileCheck['kind'], 'source'>;
