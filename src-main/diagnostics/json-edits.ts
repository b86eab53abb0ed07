import { createScanner, type Node } from 'jsonc-parser';
import type { TextEdit } from '../protocol/schemas/modules.js';
import { inserting, replacing } from './diagnostic-list.js';

export interface TextStyle {
  indent: string;
  eol: string;
}

export function styleOf(text: string): TextStyle {
  return { indent: /^[ \t]+(?=["{[])/m.exec(text)?.[0] ?? '  ', eol: text.includes('\r\n') ? '\r\n' : '\n' };
}

export function applyTextEdits(text: string, edits: readonly TextEdit[]): string {
  let cursor = 0;
  let edited = '';
  for (const edit of [...edits].sort((a, b) => a.offset - b.offset)) {
    edited += text.slice(cursor, edit.offset) + edit.text;
    cursor = edit.offset + edit.length;
  }
  return edited + text.slice(cursor);
}

/** The white space that stands right before a node, back to and including one line end. */
function spaceBefore(text: string, offset: number): string {
  return /(?:\r?\n)?[ \t]*$/.exec(text.slice(Math.max(0, offset - 200), offset))?.[0] ?? '';
}

function commaAfter(text: string, node: Node): number | undefined {
  const scanner = createScanner(text, true);
  scanner.setPosition(node.offset + node.length);
  scanner.scan();
  return text[scanner.getTokenOffset()] === ',' ? scanner.getTokenOffset() : undefined;
}

/** Removes a property or list item with its comma, and leaves the comments around it. */
export function removeProperty(text: string, node: Node): TextEdit[] {
  const siblings = node.parent?.children ?? [];
  const before = siblings[siblings.indexOf(node) - 1];
  const comma = commaAfter(text, node) ?? (before && commaAfter(text, before));
  // After a line comment, the line end is all that keeps what follows out of the comment.
  const endsLine = /^\s*?,?[ \t]*[\r\n]/.test(
    text.slice(node.offset + node.length, node.offset + node.length + 200),
  );
  const space =
    endsLine || !/[\r\n]/.test(spaceBefore(text, node.offset)) ? spaceBefore(text, node.offset).length : 0;
  const edits = [replacing({ offset: node.offset - space, length: node.length + space }, '')];
  return comma === undefined ? edits : [...edits, replacing({ offset: comma, length: 1 }, '')];
}

/** Adds a property or item, given as text, at the start or end of an object or list. */
export function insertMember(
  text: string,
  container: Node,
  member: string,
  where: 'first' | 'last',
): TextEdit {
  const neighbour = where === 'first' ? container.children?.[0] : container.children?.at(-1);
  if (!neighbour) return inserting(container.offset + 1, member);
  const space = spaceBefore(text, neighbour.offset) || ' ';
  return where === 'first'
    ? inserting(neighbour.offset, `${member},${space}`)
    : inserting(neighbour.offset + neighbour.length, `,${space}${member}`);
}
