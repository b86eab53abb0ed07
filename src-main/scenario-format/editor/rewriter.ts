// Changes YAML text so that it has another value. Only the text of what differs is replaced.
import { isMap, isScalar, isSeq, Pair, Scalar, YAMLMap, YAMLSeq, type Node } from 'yaml';
import { sameJson } from '../../common/json/same-json.js';
import type { Path } from '../../diagnostics/source.js';
import { isObject, own } from '../../protocol/values.js';
import { arrangeFlow, arrangeLines, type Arrangement, type EntryText } from './arrange.js';
import { formerPlaces, type Places } from './former-places.js';
import {
  columnOf,
  commentsIn,
  entriesOf,
  isBlock,
  startOfNode,
  startsLine,
  type Collection,
  type Entry,
} from './layout.js';
import { nodeFor, writeNode, type Style } from './yaml-style.js';

interface Change {
  before: unknown;
  after: unknown;
  path: Path;
}

/** Where an entry stands. */
interface Position {
  column: number;
  inFlow: boolean;
}

const isStep = (path: Path): boolean => path.length === 2 && path[0] === 'steps';
const keyOf = ({ key }: Entry): string => String(isScalar(key) ? key.value : key);
const indented = (text: string, columns: number): string =>
  text.replace(/\n(?=.)/g, `\n${' '.repeat(columns)}`);
const asLines = (comments: string[], column: number): string =>
  comments.map((comment) => `${' '.repeat(column)}${comment}\n`).join('');

/** The keys in order: a step's new title first, new tags and stubs before the steps, and any other new key last. */
function keysAfter(old: string[], after: object, path: Path): string[] {
  const keys = old.filter((key) => Object.hasOwn(after, key));
  for (const key of Object.keys(after).filter((one) => !old.includes(one))) {
    if (isStep(path) && key === 'title') keys.unshift(key);
    else if (path.length === 0 && (key === 'tags' || key === 'stubs'))
      keys.splice(keys.indexOf('steps'), 0, key);
    else keys.push(key);
  }
  return keys;
}

function create({ after, path }: Change): Node {
  if (path.at(-1) === 'view') return (nodeFor({ view: after }) as YAMLMap).get('view', true) as Node;
  return nodeFor(after, path.at(-2) === 'view' || isStep(path));
}

export class Rewriter {
  constructor(
    /** It ends with a line end. */
    private readonly text: string,
    private readonly style: Style,
    /** The steps are not matched by likeness, since the edit knows where each was. */
    private readonly stepPlaces: Places,
  ) {}

  rewrite(root: Collection, before: unknown, after: unknown): string {
    const { from, to, text } = this.collection(root, { before, after, path: [] });
    return this.text.slice(0, from) + text + this.text.slice(to);
  }

  /** The new text of a collection, and the range of the old. */
  private collection(node: Collection, change: Change): { from: number; to: number; text: string } {
    const { text } = this;
    const entries = entriesOf(text, node);
    const first = entries[0];
    const last = entries.at(-1);
    const column = columnOf(text, first?.start ?? startOfNode(node) + 1);
    const position = { column, inFlow: node.flow === true };
    const { keys, places } = this.match(node, entries, change);
    const texts = keys.map((key, index) => {
      const place = places[index];
      const entry = entries[place ?? -1];
      const before =
        entry && own(change.before as Record<string, unknown>, entry.key ? keyOf(entry) : String(place));
      const after = own(change.after as Record<string, unknown>, String(key));
      return this.entry(entry, { before, after, path: [...change.path, key] }, position);
    });
    const isSteps = change.path.join() === 'steps';
    const hasBlankLines = entries.some(({ from }, index) => from > (entries[index - 1]?.to ?? from));
    const arrangement: Arrangement = {
      entries,
      places,
      texts,
      column,
      isSpaced: isSteps && !node.flow && (entries.length === 1 || hasBlankLines),
      leftBy: (entry) => (isSteps ? '' : this.commentsLeftBy(entry, position)),
    };

    if (node.flow || !first || !last) {
      const [from = 0, to = 0] = node.range ?? [];
      const keepsEntries =
        places.length === entries.length && places.every((place, index) => place === index);
      const spliced = keepsEntries ? this.spliceBodies(from, to, entries, texts) : undefined;
      return {
        from,
        to,
        text: spliced ?? arrangeFlow(text, node, arrangement, this.style.flowCollectionPadding),
      };
    }
    const lines = arrangeLines(text, arrangement);
    return { from: first.from, to: last.to, text: startsLine(text, first.start) ? lines : lines.trimStart() };
  }

  /** The keys or indexes of the new value, and the old entry of each. */
  private match(
    node: Collection,
    entries: Entry[],
    { before, after, path }: Change,
  ): { keys: Path; places: Places } {
    if (isSeq(node)) {
      const places =
        path.join() === 'steps' ? this.stepPlaces : formerPlaces(before as unknown[], after as unknown[]);
      return { keys: [...places.keys()], places };
    }
    const old = entries.map(keyOf);
    const keys = keysAfter(old, after as object, path);
    // A key that replaces another, as `selected` replaces `item`, takes over its place and its comments.
    const [removed, ...alsoRemoved] = old.filter((key) => !keys.includes(key));
    const heir =
      removed !== undefined && alsoRemoved.length === 0 ? keys.find((key) => !old.includes(key)) : undefined;
    const ordered =
      heir === undefined
        ? keys
        : keysAfter(
            old.map((key) => (key === removed ? heir : key)),
            after as object,
            path,
          );
    const indexes = new Map(old.map((key, index) => [key === removed ? heir : key, index]));
    return { keys: ordered, places: ordered.map((key) => indexes.get(key)) };
  }

  /** The old text with new bodies in it. Undefined if a comment has had to move. */
  private spliceBodies(from: number, to: number, entries: Entry[], texts: EntryText[]): string | undefined {
    let spliced = '';
    let at = from;
    for (const [index, entry] of entries.entries()) {
      const { above, body, below } = texts[index] ?? this.asWritten(entry);
      const old = this.asWritten(entry);
      if (above !== old.above || below !== old.below) return undefined;
      spliced += this.text.slice(at, entry.start) + body;
      at = entry.end;
    }
    return spliced + this.text.slice(at, to);
  }

  private asWritten({ from, start, end, to }: Entry): EntryText {
    const { text } = this;
    return {
      above: text.slice(from, start).replace(/[ \t]+$/, ''),
      body: text.slice(start, end),
      below: text.slice(end, to),
    };
  }

  private entry(entry: Entry | undefined, change: Change, position: Position): EntryText {
    if (!entry) return { above: '', body: this.write(change, position), below: '\n' };
    const { before, after, path } = change;
    const { value } = entry;
    if (entry.key && keyOf(entry) !== path.at(-1)) return this.replace(entry, change, position);
    if (sameJson(before, after) && path.join() !== 'steps') return this.asWritten(entry);
    if (this.canChangeWithin(value, change, position)) return this.changeWithin(entry, value, change);
    // One expectation becomes a list of them.
    if (path.at(-1) === 'expect' && isMap(value) && Array.isArray(after))
      return this.wrapInList(entry, value, change, position) ?? this.replace(entry, change, position);
    return this.replaceInline(entry, change, position) ?? this.replace(entry, change, position);
  }

  private canChangeWithin(node: unknown, change: Change, { inFlow }: Position): node is Collection {
    const { before, after, path } = change;
    if (!(isMap(node) && isObject(after)) && !(isSeq(node) && Array.isArray(after))) return false;
    if (!node.flow) return Object.keys(after).length > 0;
    const written = this.text.slice(startOfNode(node), node.range?.[1]);
    // Within a list's brackets, a map of one key needs no braces.
    if (
      isMap(node) &&
      (!written.startsWith('{') || startOfNode(node) === startOfNode(node.items[0]?.key as Node))
    )
      return false;
    if (inFlow || written.includes('\n') || path.length === 1) return true;
    // A line in brackets that gains something long, such as a view, is written out as a block.
    if (node.items.length === 0) return false;
    return Object.entries(after).every(
      ([key, member]) =>
        isSeq(node) ||
        Object.hasOwn(before as object, key) ||
        !isBlock(create({ ...change, after: member, path: [...path, key] })),
    );
  }

  private changeWithin(entry: Entry, node: Collection, change: Change): EntryText {
    const { from, to, text } = this.collection(node, change);
    const old = this.asWritten(entry);
    const opening = this.text.slice(entry.start, from);
    if (node.flow) return { ...old, body: opening + text };
    return { ...old, body: opening + text.slice(0, -1), below: `\n${this.text.slice(to, entry.to)}` };
  }

  private wrapInList(entry: Entry, map: YAMLMap, change: Change, position: Position): EntryText | undefined {
    const { before, path } = change;
    const items = change.after as unknown[];
    const place = formerPlaces([before], items).indexOf(0);
    const itemChange = (index: number): Change => ({ before, after: items[index], path: [...path, index] });
    if (place < 0 || !this.canChangeWithin(map, itemChange(place), position)) return undefined;
    const { from, to, text } = this.collection(map, itemChange(place));
    const old = this.asWritten(entry);
    const opening = this.text.slice(entry.start, from);
    const column = map.flow
      ? position.column + (this.style.indentSeq ? this.style.indent : 0)
      : columnOf(this.text, startOfNode(map));
    const write = (kept: string): string[] =>
      items.map((_, index) =>
        index === place ? kept : this.write(itemChange(index), { ...position, column }),
      );
    if (position.inFlow) return { ...old, body: `${opening}[${write(text).join(', ')}]` };

    const lines = map.flow ? text + old.below : text.trimStart();
    const shift = map.flow ? column - position.column + 2 : 2;
    const list = write(`- ${indented(lines.slice(0, -1), shift)}`).map(
      (item) => `\n${' '.repeat(column)}${item}`,
    );
    const below = map.flow ? '\n' : `\n${this.text.slice(to, entry.to)}`;
    return { ...old, body: opening.trimEnd() + list.join(''), below };
  }

  /** Replaces a value on its line, if the old and the new one both fit there. Text keeps its quotes. */
  private replaceInline(entry: Entry, change: Change, { inFlow }: Position): EntryText | undefined {
    const { value, start, end } = entry;
    const node = create(change);
    const old = this.text.slice(startOfNode(value), end);
    if (!value || startOfNode(value) >= end || isBlock(value) || old.includes('\n')) return undefined;
    if (isScalar(value) && isScalar(node) && typeof node.value === 'string' && value.type !== 'PLAIN')
      node.type ??= value.type;
    const text = writeNode(node, this.style, inFlow);
    if (!inFlow && (isBlock(node) || text.includes('\n'))) return undefined;
    return { ...this.asWritten(entry), body: this.text.slice(start, startOfNode(value)) + text };
  }

  /** Writes an entry anew. The comment on its first line stays there, and its other comments go above it. */
  private replace(entry: Entry, change: Change, position: Position): EntryText {
    const { above, body, below } = this.asWritten(entry);
    const text = this.write(change, position);
    if (position.inFlow)
      return { above: above + asLines(commentsIn(`[${body}]`), position.column), body: text, below };
    const comments = this.commentsWithin(entry, position);
    const [firstLine = ''] = (body + below).split('\n', 1);
    const beside = comments[0] !== undefined && firstLine.endsWith(comments[0]) ? ` ${comments.shift()}` : '';
    return {
      above: above + asLines(comments, position.column),
      body: text.replace(/$/m, () => beside),
      below: '\n',
    };
  }

  private commentsWithin({ start, to }: Entry, { column, inFlow }: Position): string[] {
    const yaml = this.text.slice(start, to);
    return commentsIn(inFlow ? `[${yaml}]` : ' '.repeat(column) + yaml);
  }

  /** A step's last expectation takes along the comments within it, as a step does. */
  private commentsLeftBy(entry: Entry, position: Position): string {
    const within = entry.key && keyOf(entry) === 'expect' ? [] : this.commentsWithin(entry, position);
    return this.asWritten(entry).above + asLines(within, position.column);
  }

  /** The body of a new entry. */
  private write(change: Change, { column, inFlow }: Position): string {
    const key = change.path.at(-1);
    const node = create(change);
    if (inFlow && typeof key === 'number') return writeNode(node, this.style, true);
    const holder = typeof key === 'number' ? new YAMLSeq() : new YAMLMap();
    (holder.items as unknown[]).push(typeof key === 'number' ? node : new Pair(new Scalar(key), node));
    const text = writeNode(holder, this.style, inFlow);
    return inFlow ? text.replace(/^\{ ?| ?\}$/g, '') : indented(text, column);
  }
}
