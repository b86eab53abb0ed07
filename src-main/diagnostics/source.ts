import type { Range } from '../protocol/schemas/modules.js';

export type Path = readonly (string | number)[];

export interface TextSpan {
  offset: number;
  length: number;
}

export const START: TextSpan = { offset: 0, length: 1 };

/** A parsed file that can say where each of its values stands. */
export interface SourceDocument {
  readonly text: string;
  /** The parsed value. For text with errors, it is a best guess. */
  readonly value: unknown;
  /** The span of the key or value at a path. If the path does not exist, that of its last existing step. */
  span(path: Path, part: 'key' | 'value'): TextSpan;
}

/** A key without its case and separators, so that `intentFilters` and `intent_filters` become equal. */
export function looseKey(key: string): string {
  return key.toLowerCase().replace(/[-_@\s]/g, '');
}

export class LineMap {
  private readonly starts = [0];

  constructor(text: string) {
    for (const { index, 0: lineEnd } of text.matchAll(/\r\n?|\n/g)) this.starts.push(index + lineEnd.length);
  }

  range({ offset, length }: TextSpan): Range {
    const [line, column] = this.position(offset);
    const [endLine, endColumn] = this.position(offset + length);
    return { line, column, endLine, endColumn };
  }

  private position(offset: number): [number, number] {
    let low = 0;
    let high = this.starts.length - 1;
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if ((this.starts[middle] ?? 0) <= offset) low = middle;
      else high = middle - 1;
    }
    return [low + 1, offset - (this.starts[low] ?? 0) + 1];
  }
}
