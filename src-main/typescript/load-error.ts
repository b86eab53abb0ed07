import { readFileSync } from 'node:fs';
import { LOAD_ERROR } from './shared.js';

/** Both count from 1. */
export interface Position {
  line: number;
  column: number;
}

const START: Position = { line: 1, column: 1 };

/** An error in the user's source. It has no stack frames, since they would show only the loader. */
export class LoadError extends Error {
  constructor(
    cause: string,
    file: string,
    { line, column }: Position = START,
    /** Node's error code, which programs check when a package is optional. */
    readonly code?: string,
  ) {
    super(`${file}:${line}:${column}: ${cause}`);
    this.name = LOAD_ERROR;
    this.stack = `${LOAD_ERROR}: ${this.message}`;
  }
}

/** The position of a specifier in a file. Comments are skipped, and a mention in an import is preferred. */
export function positionOfImport(file: string, specifier: string): Position {
  const mentions = readFileSync(file, 'utf8')
    .split('\n')
    .flatMap((text, index) => {
      const at = Math.max(...['"', "'", '`'].map((mark) => text.indexOf(mark + specifier + mark)));
      const before = text.slice(0, at);
      return at < 0 || /^\s*(?:\/\/|\/?\*)/.test(text) ? [] : [{ line: index + 1, column: at + 1, before }];
    });
  const isImport = /(?:\bfrom|\bimport|\brequire)\s*\(?\s*$/;
  return mentions.find(({ before }) => isImport.test(before)) ?? mentions[0] ?? START;
}

export function missingExport(name: string, specifier: string, importer: string): LoadError {
  const cause = `"${specifier}" exports no value named "${name}". If that is a type, mark it with "type".`;
  return new LoadError(cause, importer, positionOfImport(importer, specifier));
}

export function firstLineOf(error: unknown): string {
  return (error instanceof Error ? error.message : String(error)).split('\n')[0] ?? '';
}
