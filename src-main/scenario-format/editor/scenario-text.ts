import {
  isAlias,
  isCollection,
  isMap,
  isNode,
  isScalar,
  isSeq,
  Pair,
  Scalar,
  type Document,
  type Node,
  type ToStringOptions,
  type YAMLMap,
  type YAMLSeq,
} from 'yaml';
import { getAt, withValueAt } from '../../common/json/json-pointer.js';
import { sameJson } from '../../common/json/same-json.js';
import type { Path } from '../../diagnostics/source.js';
import { invalidCommand } from '../../protocol/errors.js';
import { isObject, own, type Json, type JsonObject } from '../../protocol/values.js';
import { SCENARIO_VERSION, type Step } from '../definition.js';
import { needsVersion2 } from '../versions.js';
import { parseYaml } from '../yaml-document.js';
import { formerPlaces, leaveComments, moveCommentToFirst, passComments } from './comments.js';
import { countDifferingLines, keepLayout } from './keep-layout.js';
import { nodeFor, styleScalar } from './yaml-style.js';

const LAYOUTS: ToStringOptions[] = [2, 4].flatMap((indent) =>
  [true, false].flatMap((indentSeq) =>
    [true, false].map((flowCollectionPadding) => ({ indent, indentSeq, flowCollectionPadding })),
  ),
);

/** A copy as JSON would have it, with no undefined members. */
const plain = (value: unknown): Json => JSON.parse(JSON.stringify(value ?? null)) as Json;

/** The library throws when it writes or reads an alias that has lost its anchor. */
function tryTo<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

/** Where a new key goes among `keys`: a step's title first, the tags before the steps, and any other last. */
function indexForKey(path: Path, keys: string[]): number {
  if (path.length === 3 && path[2] === 'title') return 0;
  return path.join() === 'tags' ? Math.max(0, keys.indexOf('steps')) : keys.length;
}

/** Edits a scenario's text by its values. It keeps comments, and the layout of all that is not changed. */
export class ScenarioText {
  private readonly original: string;
  private readonly document: Document;
  private readonly layout: ToStringOptions | undefined;
  private readonly before: string;
  /** The value that the text should have. The edited text is checked against it. */
  private intended: JsonObject;

  constructor(
    private readonly file: string,
    private readonly source: string,
  ) {
    this.original = source.replace(/\r\n?/g, '\n');
    this.document = parseYaml(this.original);
    this.intended = plain(this.document.toJS()) as JsonObject;
    const misfits = LAYOUTS.map((layout) => countDifferingLines(this.original, this.write(layout)));
    this.layout = LAYOUTS[misfits.indexOf(Math.min(...misfits))];
    this.before = this.write(this.layout);
  }

  get(path: Path): unknown {
    return getAt(this.intended, path.map(String));
  }

  /** Sets the value at a path, and touches only the parts that differ. Undefined removes a member. */
  set(path: Path, value: unknown): void {
    const before = this.intended;
    const copy = value === undefined ? value : plain(value);
    this.intended = withValueAt(before, path.map(String), copy) as JsonObject;
    this.reconcile(this.document.contents, before, this.intended, []);
  }

  insertSteps(index: number, steps: Step[]): void {
    this.rearrange((list, isText) =>
      list.splice(index, 0, ...steps.map((step) => (isText ? nodeFor(step, true) : plain(step)))),
    );
  }

  removeStep(index: number): void {
    this.rearrange((list) => list.splice(index, 1));
  }

  moveStep(from: number, to: number): void {
    this.rearrange((list) => list.splice(to, 0, ...list.splice(from, 1)));
  }

  toString(): string {
    if (this.intended.version === 1 && needsVersion2(this.intended)) this.set(['version'], SCENARIO_VERSION);
    const after = tryTo(() => this.write(this.layout)) ?? '';
    const isRight = (text: string): boolean => {
      const document = parseYaml(text);
      return (
        document.errors.length === 0 && sameJson(plain(tryTo((): unknown => document.toJS())), this.intended)
      );
    };
    const text = [keepLayout(this.original, this.before, after), after].find(isRight);
    if (text === undefined)
      throw invalidCommand(
        `${this.file} was not changed: that part has a YAML anchor, so other parts depend on it. Change it in the editor.`,
      );
    return text.replaceAll('\n', /\r\n?/.exec(this.source)?.[0] ?? '\n');
  }

  /** The library puts a blank line before a closing comment, whether the author did or not. */
  private write(layout: ToStringOptions | undefined): string {
    const text = this.document.toString({ ...layout, lineWidth: 0 });
    const spacedEnd = /\n(\n#.*(?:\n#.*)*\n?)$/;
    return spacedEnd.test(this.original) ? text : text.replace(spacedEnd, '$1');
  }

  /** Makes one change to the list of steps, in the text and in what is intended. A step's comments go with it. */
  private rearrange(change: (list: unknown[], isText: boolean) => unknown): void {
    const list = this.document.get('steps', true) as YAMLSeq<Node>;
    const isSpaced = list.items.length === 1 || list.items.slice(1).some(({ spaceBefore }) => spaceBefore);
    const old = new Set(list.items.slice(1));
    moveCommentToFirst(list);
    change(list.items, true);
    change(this.intended.steps as unknown[], false);
    list.items.forEach((step, index) => {
      step.spaceBefore = index > 0 && (old.has(step) ? step.spaceBefore : isSpaced && !list.flow);
    });
  }

  /** Returns a node whose value is `after`. It changes `node` in place where it can. */
  private reconcile(node: unknown, before: unknown, after: unknown, path: Path): unknown {
    if (sameJson(before, after)) return node;
    if (isMap(node) && isObject(before) && isObject(after))
      return this.reconcileMap(node, before, after, path);
    if (isSeq(node) && Array.isArray(before) && Array.isArray(after))
      return this.reconcileList(node, before, after, path);
    // One expectation becomes a list of them.
    const becomesList = path.at(-1) === 'expect' && !Array.isArray(before) && Array.isArray(after);
    if (becomesList && isNode(node) && !isAlias(node)) {
      const list = nodeFor([]) as YAMLSeq;
      Object.assign(list, { items: [node], flow: false });
      return this.reconcileList(list, [before], after, path);
    }
    if (isScalar(node) && typeof before === 'string' && typeof after === 'string') {
      styleScalar(Object.assign(node, { value: after }));
      return node;
    }
    return passComments(node, this.create(after, path));
  }

  private create(value: unknown, path: Path): Node {
    if (path.at(-1) === 'view') return (nodeFor({ view: value }) as YAMLMap).get('view', true) as Node;
    return nodeFor(value, path.at(-2) === 'view');
  }

  private reconcileMap(
    map: YAMLMap,
    before: Record<string, unknown>,
    after: Record<string, unknown>,
    path: Path,
  ): YAMLMap {
    const keyOf = (pair: Pair): string => String(isScalar(pair.key) ? pair.key.value : pair.key);
    const removed = map.items.filter((pair) => !Object.hasOwn(after, keyOf(pair)));
    map.items = map.items.filter((pair) => Object.hasOwn(after, keyOf(pair)));
    for (const pair of map.items) {
      const key = keyOf(pair);
      pair.value = this.reconcile(pair.value, own(before, key), own(after, key), [...path, key]);
    }
    const added = Object.keys(after).filter((key) => !Object.hasOwn(before, key));
    // A key that replaces another, as `selected` replaces `item`, takes over its comments.
    const replaced = removed.length === 1 && added.length > 0 ? removed[0] : undefined;
    for (const key of added) {
      const value = this.create(own(after, key), [...path, key]);
      const pair = new Pair(
        passComments(replaced?.key, new Scalar(key)),
        passComments(replaced?.value, value),
      );
      map.items.splice(indexForKey([...path, key], map.items.map(keyOf)), 0, pair);
      if (isCollection(value) && !value.flow) map.flow = false;
    }
    if (!replaced && path.includes('expect')) for (const pair of removed) leaveComments(pair, undefined, map);
    return map;
  }

  private reconcileList(list: YAMLSeq, before: unknown[], after: unknown[], path: Path): YAMLSeq {
    const old = list.items;
    if (before.length === 0 && path.at(-1) === 'view') list.flow = false;
    const places = formerPlaces(before, after);
    if (places.indexOf(0) > 0) moveCommentToFirst(list);
    list.items = after.map((item, index) => {
      const place = places[index];
      const at = [...path, index];
      return place === undefined
        ? this.create(item, at)
        : this.reconcile(old[place], before[place], item, at);
    });
    for (const [place, item] of [...old.entries()].reverse())
      if (!places.includes(place))
        leaveComments(item, list.items[places.findIndex((other = -1) => other > place)], list);
    return list;
  }
}

/** For each file, what to do to it. */
export type TextEdits = Map<string, ((text: ScenarioText) => void)[]>;
