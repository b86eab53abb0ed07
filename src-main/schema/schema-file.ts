import { toList } from '../common/collections.js';
import { conform } from '../diagnostics/conform.js';
import { readJson, type JsonReading } from '../diagnostics/read-json.js';
import { entityTypesSchema } from '../manifest/definitions.js';
import type { Diagnostic } from '../protocol/schemas/modules.js';
import { isObject, type Json } from '../protocol/values.js';

export interface TypesReading extends JsonReading {
  entries: { name: string; schema: Json }[];
  /** The names that can be made out, even if the file has errors and so no entries. */
  names: string[];
}

/** Reads `meta/entity_type` as far as can be done without the rest of its package. */
export function readTypesFile(text: string, fault?: Diagnostic): TypesReading {
  const { content, ...reading } = readJson(text, fault, (reporter) =>
    conform(entityTypesSchema, reporter.document.value, [], reporter),
  );
  const names = toList(reading.document.value).flatMap((entry) =>
    isObject(entry) && typeof entry.name === 'string' && entry.name !== '' ? [entry.name] : [],
  );
  return { ...reading, entries: reading.broken ? [] : (content ?? []), names };
}
