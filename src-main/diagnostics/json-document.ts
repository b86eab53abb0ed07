import { getNodeValue, parseTree, type Node, type ParseError } from 'jsonc-parser';
import { MAX_NESTING } from '../protocol/limits.js';
import type { DiagnosticList } from './diagnostic-list.js';
import { scanForMistakes } from './json-scan.js';
import { reportDuplicateKeys, reportParseErrors } from './json-syntax.js';
import { looseKey, START, type Path, type SourceDocument, type TextSpan } from './source.js';

/** A JSON file that may have comments and mistakes. Positions are computed only when a diagnostic needs one. */
export class JsonDocument implements SourceDocument {
  readonly value: unknown;
  /** The text has errors, so `value` is a guess. */
  readonly broken: boolean = false;
  private root: Node | null | undefined;

  constructor(
    readonly text: string,
    diagnostics: DiagnosticList,
  ) {
    this.value = parsePlain(text);
    if (this.value !== undefined) return;

    const errorsBefore = diagnostics.errors;
    const patched = scanForMistakes(text, diagnostics);
    const errors: ParseError[] = [];
    this.root = patched === null ? null : parseWithinStack(patched, errors);
    if (patched !== null) reportParseErrors(patched, errors, diagnostics);
    this.broken = diagnostics.errors > errorsBefore;
    if (!this.root) return;
    if (!this.broken) reportDuplicateKeys(text, this.root, diagnostics);
    this.value = getNodeValue(this.root);
  }

  /** The value node at a path. Keys match exactly, or else ignoring case and separators. */
  node(path: Path): Node | undefined {
    const { node, complete } = this.walk(path);
    return complete ? node : undefined;
  }

  span(path: Path, part: 'key' | 'value'): TextSpan {
    const { node, complete } = this.walk(path);
    if (!node) return START;
    const key = node.parent?.type === 'property' ? node.parent.children?.[0] : undefined;
    if (complete && part === 'value') return { offset: node.offset, length: node.length };
    return key ? { offset: key.offset, length: key.length } : { offset: node.offset, length: 1 };
  }

  private walk(path: Path): { node: Node | undefined; complete: boolean } {
    if (this.root === undefined) this.root = parseTree(this.text) ?? null;
    let node = this.root ?? undefined;
    for (const step of path) {
      const child = node && childOf(node, step);
      if (!child) return { node, complete: false };
      node = child;
    }
    return { node, complete: true };
  }
}

function childOf(node: Node, step: string | number): Node | undefined {
  if (typeof step === 'number') return node.type === 'array' ? node.children?.[step] : undefined;
  if (node.type !== 'object') return undefined;
  const lastFirst = [...(node.children ?? [])].reverse();
  const keyOf = (property: Node): string => String(property.children?.[0]?.value);
  const property =
    lastFirst.find((child) => keyOf(child) === step) ??
    lastFirst.find((child) => looseKey(keyOf(child)) === looseKey(step));
  return property?.children?.[1];
}

/** With mismatched brackets, the parser can recurse deeper than the scan counted, and overflow the stack. */
function parseWithinStack(text: string, errors: ParseError[]): Node | null {
  try {
    const root = parseTree(text, errors);
    return root && depthOf(root) <= 2 * MAX_NESTING + 1 ? root : null;
  } catch (error) {
    if (error instanceof RangeError && errors.length > 0) return null;
    throw error;
  }
}

function depthOf(node: Node): number {
  return 1 + (node.children ?? []).reduce((deepest, child) => Math.max(deepest, depthOf(child)), 0);
}

/** The fast path for indexing many manifests. Undefined unless the text is plain JSON with no duplicate key. */
function parsePlain(text: string): unknown {
  try {
    const value: unknown = JSON.parse(text);
    return countKeys(value, MAX_NESTING) === (text.match(/"\s*:/g)?.length ?? 0) ? value : undefined;
  } catch {
    return undefined;
  }
}

function countKeys(value: unknown, levels: number): number {
  if (typeof value !== 'object' || value === null) return 0;
  if (levels === 0) return NaN;
  const children: unknown[] = Array.isArray(value) ? value : Object.values(value);
  let count = Array.isArray(value) ? 0 : children.length;
  for (const child of children) count += countKeys(child, levels - 1);
  return count;
}
