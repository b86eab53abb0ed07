import { applyEdits, createScanner, modify, type Node } from 'jsonc-parser';
import type { ValuePath } from '../protocol/places.js';
import type { TextEdit } from '../protocol/schemas/modules.js';
import { inserting, replacing } from './diagnostic-list.js';

export function styleOf(text: string): { indent: string; eol: string } {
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

/** Sets the value at a path, or removes it if `value` is undefined. Comments and layout are kept. */
export function setJsonValue(text: string, path: ValuePath, value: unknown): string {
  const { indent, eol } = styleOf(text);
  const formattingOptions = { insertSpaces: !indent.startsWith('\t'), tabSize: indent.length, eol };
  return applyEdits(text, modify(text, path, value, { formattingOptions }));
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
  const leading = spaceBefore(text, node.offset);
  const space = endsLine || !/[\r\n]/.test(leading) ? leading.length : 0;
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
