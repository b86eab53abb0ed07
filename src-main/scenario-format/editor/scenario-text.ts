import { isDeepStrictEqual } from 'node:util';
import {
  isAlias,
  isCollection,
  isMap,
  isNode,
  isScalar,
  isSeq,
  Pair,
  parseDocument,
  Scalar,
  type Document,
  type Node,
  type ToStringOptions,
  type YAMLMap,
  type YAMLSeq,
} from 'yaml';
import type { Path } from '../../diagnostics/source.js';
import { invalidCommand } from '../../protocol/errors.js';
import { isObject, own } from '../../protocol/values.js';
import { SCENARIO_VERSION, type Step } from '../definition.js';
import { needsVersion2 } from '../versions.js';
import { formerPlaces, leaveComments, passComments } from './comments.js';
import { countDifferingLines, keepLayout } from './keep-layout.js';
import { nodeFor, styleScalar } from './yaml-style.js';

const LAYOUTS: ToStringOptions[] = [2, 4].flatMap((indent) =>
  [true, false].flatMap((indentSeq) =>
    [true, false].map((flowCollectionPadding) => ({
      indent,
      indentSeq,
      flowCollectionPadding,
      lineWidth: 0,
    })),
  ),
);

const parse = (text: string): Document =>
  parseDocument(text, { uniqueKeys: false, resolveKnownTags: false, stringKeys: true, schema: 'core' });

/** As JSON has it, with no member that is undefined. */
const plain = (value: unknown): unknown => JSON.parse(JSON.stringify(value ?? null));

/** A scenario's text, to change by its values. Comments stay, and so does the layout of all that is not changed. */
export class ScenarioText {
  private readonly original: string;
  private readonly document: Document;
  private readonly layout: ToStringOptions | undefined;
  private readonly before: string;
  /** What the text is to say, kept apart from it as a check. */
  private readonly intended: Record<string, unknown>;

  constructor(
    private readonly file: string,
    private readonly source: string,
  ) {
    this.original = source.replace(/\r\n?/g, '\n');
    this.document = parse(this.original);
    this.intended = plain(this.document.toJS()) as Record<string, unknown>;
    const misfits = LAYOUTS.map((layout) => countDifferingLines(this.original, this.write(layout)));
    this.layout = LAYOUTS[misfits.indexOf(Math.min(...misfits))];
    this.before = this.write(this.layout);
  }

  get(path: Path): unknown {
    return path.reduce<unknown>(
      (value, step) => own(value as Record<string, unknown> | undefined, String(step)),
      this.intended,
    );
  }

  /** Gives a place another value, and touches only the parts that differ. Undefined takes a member away. */
  set(path: Path, value: unknown): void {
    const before = plain(this.intended);
    const parent = this.get(path.slice(0, -1)) as Record<string, unknown>;
    const key = String(path.at(-1));
    if (value === undefined) Reflect.deleteProperty(parent, key);
    else
      Object.defineProperty(parent, key, {
        value: plain(value),
        enumerable: true,
        writable: true,
        configurable: true,
      });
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
    const after = this.tryTo(() => this.write(this.layout)) ?? '';
    const isRight = (text: string): boolean => {
      const document = parse(text);
      return (
        document.errors.length === 0 &&
        isDeepStrictEqual(plain(this.tryTo(() => document.toJS() as unknown)), this.intended)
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
    const text = this.document.toString(layout);
    const spacedEnd = /\n(\n#.*(?:\n#.*)*\n?)$/;
    return spacedEnd.test(this.original) ? text : text.replace(spacedEnd, '$1');
  }

  /** An alias that has lost its anchor can be neither written nor read. */
  private tryTo<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch {
      return undefined;
    }
  }

  /** Makes one change to the list of steps, in the text and in what is intended. A step's comments go with it. */
  private rearrange(change: (list: unknown[], isText: boolean) => unknown): void {
    const list = this.document.get('steps', true) as YAMLSeq<Node>;
    const [first] = list.items;
    const isSpaced = list.items.length === 1 || list.items.slice(1).some(({ spaceBefore }) => spaceBefore);
    const old = new Set(list.items.slice(1));
    // The parser gives the comment above the first step to the list.
    if (first && !first.commentBefore) {
      first.commentBefore = list.commentBefore;
      list.commentBefore = undefined;
    }
    change(list.items, true);
    change(this.intended.steps as unknown[], false);
    list.items.forEach((step, index) => {
      step.spaceBefore = index > 0 && (old.has(step) ? step.spaceBefore : isSpaced && !list.flow);
    });
  }

  /** Gives the node that says `after`, which is `node` itself wherever that can be changed. */
  private reconcile(node: unknown, before: unknown, after: unknown, path: Path): unknown {
    if (isDeepStrictEqual(before, after)) return node;
    if (isMap(node) && isObject(before) && isObject(after))
      return this.reconcileMap(node, before, after, path);
    if (isSeq(node) && Array.isArray(before) && Array.isArray(after))
      return this.reconcileList(node, before, after, path);
    // One expectation becomes a list of them.
    if (
      isNode(node) &&
      !isAlias(node) &&
      !Array.isArray(before) &&
      Array.isArray(after) &&
      path.at(-1) === 'expect'
    ) {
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
    const [gone, ...more] = map.items.filter((pair) => !Object.hasOwn(after, keyOf(pair)));
    map.items = map.items.filter((pair) => Object.hasOwn(after, keyOf(pair)));
    for (const pair of map.items) {
      const key = keyOf(pair);
      pair.value = this.reconcile(pair.value, own(before, key), own(after, key), [...path, key]);
    }
    for (const key of Object.keys(after).filter((one) => !Object.hasOwn(before, one))) {
      const value = this.create(own(after, key), [...path, key]);
      // One key in the place of another, as when an item becomes the selected one, keeps its comments.
      const heir = more.length === 0 ? gone : undefined;
      const pair = new Pair(passComments(heir?.key, new Scalar(key)), passComments(heir?.value, value));
      if (key === 'title' && path.length === 2) map.items.unshift(pair);
      else
        map.items.splice(
          key === 'tags' && path.length === 0
            ? Math.max(
                0,
                map.items.findIndex((one) => keyOf(one) === 'steps'),
              )
            : map.items.length,
          0,
          pair,
        );
      if (isCollection(value) && !value.flow) map.flow = false;
    }
    const hasHeir = more.length === 0 && Object.keys(after).some((key) => !Object.hasOwn(before, key));
    for (const pair of gone && !hasHeir && path.includes('expect') ? [gone, ...more] : [])
      leaveComments(pair, undefined, map);
    return map;
  }

  private reconcileList(list: YAMLSeq, before: unknown[], after: unknown[], path: Path): YAMLSeq {
    const old = list.items;
    if (before.length === 0 && path.at(-1) === 'view') list.flow = false;
    const places = formerPlaces(before, after);
    const [first] = old;
    // The parser gives the comment above the first item to the list.
    if (isNode(first) && list.commentBefore && places.indexOf(0) > 0 && !first.commentBefore) {
      first.commentBefore = list.commentBefore;
      list.commentBefore = undefined;
    }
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
