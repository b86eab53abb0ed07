import type { Diagnostic } from '../protocol/schemas/modules.js';
import { DiagnosticList } from './diagnostic-list.js';
import { JsonDocument } from './json-document.js';
import { Reporter } from './reporter.js';

export interface JsonReading {
  document: JsonDocument;
  /** The file has errors, so nothing in it is used. */
  broken: boolean;
  diagnostics: Diagnostic[];
}

/**
 * Parses a user's JSON file, and calls `interpret` if the syntax is valid. `fault` is an error in the file's
 * bytes, such as its encoding. It is then the only diagnostic, because the text is a guess or only a part.
 */
export function readJson<Content>(
  text: string,
  fault: Diagnostic | undefined,
  interpret?: (reporter: Reporter) => Content,
): JsonReading & { content?: Content } {
  const diagnostics = new DiagnosticList(text);
  const document = new JsonDocument(text, diagnostics);
  if (fault) return { document, broken: true, diagnostics: [fault] };
  const content = document.broken ? undefined : interpret?.(new Reporter(document, diagnostics));
  return { document, content, broken: diagnostics.errors > 0, diagnostics: diagnostics.list() };
}
