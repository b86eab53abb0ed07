import { conform } from '../diagnostics/conform.js';
import { readJson, type JsonReading } from '../diagnostics/read-json.js';
import { entityTypesSchema } from '../manifest/definitions.js';
import type { Diagnostic } from '../protocol/schemas/modules.js';
import type { Json } from '../protocol/values.js';

export interface TypesReading extends JsonReading {
  entries: { name: string; schema: Json }[];
}

/** Reads `meta/entity_type` as far as can be done without the rest of its package. */
export function readTypesFile(text: string, fault?: Diagnostic): TypesReading {
  const { content, ...reading } = readJson(text, fault, (reporter) =>
    conform(entityTypesSchema, reporter.document.value, [], reporter),
  );
  return { ...reading, entries: reading.broken ? [] : (content ?? []) };
}
