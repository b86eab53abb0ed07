import { conform } from '../diagnostics/conform.js';
import { DiagnosticList } from '../diagnostics/diagnostic-list.js';
import { JsonDocument } from '../diagnostics/json-document.js';
import { Reporter } from '../diagnostics/reporter.js';
import { entityTypesSchema } from '../manifest/definitions.js';
import type { Diagnostic } from '../protocol/schemas/modules.js';
import type { Json } from '../protocol/values.js';

/** A JSON file that holds schemas, read by itself. */
export interface SchemaReading {
  document: JsonDocument;
  /** It has errors, so nothing in it is used. */
  broken: boolean;
  diagnostics: Diagnostic[];
}

export interface TypesReading extends SchemaReading {
  entries: { name: string; schema: Json }[];
}

function read<T>(
  text: string,
  fault: Diagnostic | undefined,
  more: (reporter: Reporter) => T,
): SchemaReading & { value?: T } {
  const findings = new DiagnosticList(text);
  const document = new JsonDocument(fault ? 'null' : text, findings);
  if (fault || document.broken)
    return { document, broken: true, diagnostics: fault ? [fault] : findings.list() };
  const reporter = new Reporter(document, findings);
  const value = more(reporter);
  return { document, value, broken: findings.errors > 0, diagnostics: findings.list() };
}

export function readSchemaFile(text: string, fault?: Diagnostic): SchemaReading {
  return read(text, fault, () => undefined);
}

/** Reads `meta/entity_type` as far as can be done without the rest of its package. */
export function readTypesFile(text: string, fault?: Diagnostic): TypesReading {
  const { value, ...reading } = read(text, fault, (reporter) =>
    conform(entityTypesSchema, reporter.document.value, [], reporter),
  );
  return { ...reading, entries: reading.broken ? [] : (value ?? []) };
}
