// Cuts the text of a YAML map or list into its entries, each with the comments that are its own.
import { CST, isCollection, isNode, isPair, Lexer, type Node, type YAMLMap, type YAMLSeq } from 'yaml';

export type Collection = YAMLMap | YAMLSeq;

/** An item of a list, or a key with its value. All numbers are offsets in the file's text. */
export interface Entry {
  key: Node | undefined;
  value: Node | undefined;
  /** From the dash or the key to the last character of the value. */
  start: number;
  end: number;
  /** The same, with the comments directly above it, the rest of its last line, and indented comments below it. */
  from: number;
  to: number;
}

const BETWEEN_ENTRIES = /(?:[\s,]|#.*)*/y;
const REST_OF_LINE = /[ \t,]*(?:#.*)?\n/y;
const NEXT_COMMENT = /(?:[ \t]*\n)*([ \t]*)#.*\n/y;

function matchAt(pattern: RegExp, text: string, offset: number): RegExpExecArray | null {
  pattern.lastIndex = offset;
  return pattern.exec(text);
}

const lineStart = (text: string, offset: number): number =>
  offset === 0 ? 0 : text.lastIndexOf('\n', offset - 1) + 1;

export const columnOf = (text: string, offset: number): number => offset - lineStart(text, offset);

export function startsLine(text: string, offset: number): boolean {
  let before = offset - 1;
  while (text[before] === ' ' || text[before] === '\t') before--;
  return before < 0 || text[before] === '\n';
}

export const isBlock = (node: unknown): node is Collection => isCollection(node) && !node.flow;

export const startOfNode = (node: Node | undefined): number => node?.range?.[0] ?? 0;

/** Where the value of an item or a pair ends. The parser's ranges of blocks take in the comments that follow. */
function endOf(text: string, item: unknown): number {
  const node = isPair(item) ? (item.value ?? item.key) : item;
  if (isBlock(node)) return endOf(text, node.items.at(-1));
  const end = (isNode(node) && node.range?.[1]) || 0;
  if (isNode(node) && end > startOfNode(node)) return text[end - 1] === '\n' ? end - 1 : end;
  // An empty value ends with its colon or dash.
  let last = end;
  while (text[last - 1] === ' ') last--;
  return last;
}

function commentsAbove(text: string, start: number, limit: number): number {
  if (!startsLine(text, start)) return start;
  const column = columnOf(text, start);
  let from = start - column;
  for (let line = from; line > limit;) {
    line = lineStart(text, line - 1);
    const indent = matchAt(/[ \t]*(?=#)/y, text, line)?.[0];
    if (indent === undefined) break;
    if (indent.length <= column) from = line;
  }
  return from;
}

function commentsBelow(text: string, start: number, end: number): number {
  const rest = matchAt(REST_OF_LINE, text, end)?.[0];
  if (rest === undefined) return end;
  const column = columnOf(text, start);
  for (let to = end + rest.length; ;) {
    const [lines = '', indent = ''] = matchAt(NEXT_COMMENT, text, to) ?? [];
    if (indent.length <= column) return to;
    to += lines.length;
  }
}

/** The text must end with a line end. A comment that is set apart by a blank line belongs to no entry. */
export function entriesOf(text: string, collection: Collection): Entry[] {
  let at = startOfNode(collection) + (collection.flow ? 1 : 0);
  let limit = 0;
  return collection.items.map((item) => {
    const start = at + (matchAt(BETWEEN_ENTRIES, text, at)?.[0].length ?? 0);
    const end = endOf(text, item);
    const from = commentsAbove(text, start, limit);
    const to = commentsBelow(text, start, end);
    at = end;
    limit = to;
    const [key, value] = (isPair(item) ? [item.key, item.value] : [undefined, item]).map((node) =>
      isNode(node) ? node : undefined,
    );
    return { key, value, start, end, from, to };
  });
}

/** The comments in a part of a file that is YAML by itself. */
export function commentsIn(yaml: string): string[] {
  if (!yaml.includes('#')) return [];
  const tokens = [...new Lexer().lex(yaml)];
  return tokens.filter((token, index) => token.startsWith('#') && tokens[index - 1] !== CST.SCALAR);
}
