import {
  isMap,
  isNode,
  isScalar,
  isSeq,
  parseDocument,
  visit,
  type Document,
  type ErrorCode,
  type Node,
} from 'yaml';
import { quote } from '../../common/words.js';
import { replacing, sureFix, type Findings } from '../../manifest/text/findings.js';
import { skeleton, START, type Path, type SourceDocument, type Span } from '../../manifest/text/source.js';
import { messageOf } from '../../protocol/errors.js';
import { MAX_NESTING } from '../../protocol/limits.js';
import { nestsDeeperThan } from '../../protocol/nesting.js';

const TOO_DEEP = `Nesting is limited to ${MAX_NESTING} levels.`;

function spanOf(node: unknown): Span | undefined {
  return isNode(node) && node.range
    ? { offset: node.range[0], length: Math.max(1, node.range[1] - node.range[0]) }
    : undefined;
}

/** Where the text first nests too deep on one line or in brackets. The parser would find it too, but slowly. */
function findRunaway(text: string): number | undefined {
  let depth = 0;
  for (const { 0: bracket, index } of text.matchAll(/[[\]{}]/g)) {
    depth = Math.max(0, depth + ('[{'.includes(bracket) ? 1 : -1));
    if (depth > 4 * MAX_NESTING) return index;
  }
  return new RegExp(`(?:[-?] +){${MAX_NESTING + 1}}`).exec(text)?.index;
}

/** The likely slip, where the parser's own words do not name it. */
function hintFor(code: ErrorCode, restOfLine: string): string {
  if (restOfLine.startsWith('```')) return ' Remove the Markdown fence around the scenario.';
  if (/:[^\S \t]/.test(restOfLine))
    return ' A no-break or other unusual space follows ":". Type a plain one.';
  return code === 'BLOCK_AS_IMPLICIT_KEY' ? ' Text that holds ": " needs quotes.' : '';
}

/** YAML that stands for JSON, with the place of each value. */
export class YamlDocument implements SourceDocument {
  readonly value: unknown;
  private readonly document: Document | undefined;

  constructor(
    readonly text: string,
    findings: Findings,
  ) {
    const runaway = findRunaway(text);
    if (runaway !== undefined) {
      findings.add('too-deep', () => ({ span: { offset: runaway, length: 1 }, message: TOO_DEEP }));
      return;
    }
    // The parser's own check for duplicate keys takes quadratic time.
    const document = parseDocument(text.replace(/\r(?!\n)/g, '\n'), {
      prettyErrors: false,
      uniqueKeys: false,
      resolveKnownTags: false,
      stringKeys: true,
      schema: 'core',
    });
    const [problem] = [...document.errors, ...document.warnings];
    if (problem) {
      const offset = Math.min(problem.pos[0], text.length);
      const hint = hintFor(problem.code, /^.*/.exec(text.slice(offset))?.[0] ?? '');
      findings.add('invalid-yaml', () => ({
        span: { offset, length: 1 },
        message: `${problem.message}.${hint}`,
      }));
      return;
    }
    this.document = document;
    try {
      reportSlips(document, findings);
      if (findings.errors > 0) return;
      const value: unknown = document.toJS();
      if (nestsDeeperThan(value, MAX_NESTING))
        findings.add('too-deep', () => ({ span: START, message: TOO_DEEP }));
      else this.value = value;
    } catch (error) {
      findings.add('invalid-yaml', () => ({ span: START, message: `${messageOf(error)}.` }));
    }
  }

  span(path: Path, part: 'key' | 'value'): Span {
    let node: unknown = this.document?.contents;
    let key: Span | undefined;
    for (const step of path) {
      const pairs = isMap(node) ? node.items : [];
      const named = (test: (written: string) => boolean): (typeof pairs)[number] | undefined =>
        pairs.find((pair) => isScalar(pair.key) && test(String(pair.key.value)));
      const pair =
        named((written) => written === step) ??
        named((written) => skeleton(written) === skeleton(String(step)));
      const child = isSeq(node) ? node.items[Number(step)] : pair?.value;
      if (!pair && child === undefined) return key ?? { offset: spanOf(node)?.offset ?? 0, length: 1 };
      [node, key] = [child, spanOf(pair?.key)];
    }
    const value = spanOf(node) ?? key ?? START;
    const span =
      part === 'value' && !isMap(node) && !isSeq(node) ? value : (key ?? { offset: value.offset, length: 1 });
    return { offset: Math.min(span.offset, this.text.length), length: span.length };
  }
}

/** What YAML allows, but would not mean what its writer meant. */
function reportSlips(document: Document, findings: Findings): void {
  const at = (node: Node | undefined): Span => spanOf(node) ?? START;
  visit(document, {
    Map(_key, map) {
      const seen = new Set<unknown>();
      for (const key of map.items.map((pair) => pair.key).filter(isScalar)) {
        if (seen.has(key.value))
          findings.add('duplicate-key', () => ({
            span: at(key),
            message: `Duplicate key ${quote(String(key.value))}: one of the two would be ignored.`,
          }));
        seen.add(key.value);
      }
    },
    Alias(_key, alias) {
      if (!alias.resolve(document))
        findings.add('invalid-yaml', () => ({
          span: at(alias),
          message: `No anchor &${alias.source} comes before this. Text that starts with "*" needs quotes.`,
        }));
    },
    Scalar(_key, scalar) {
      const { value, type } = scalar;
      if (typeof value === 'number' && !Number.isFinite(value)) {
        findings.add('invalid-value', () => ({
          span: at(scalar),
          message: 'JSON has no such number, so it cannot be sent or compared.',
        }));
      } else if (type === 'PLAIN' && typeof value === 'string' && /^[“„‘][^\n]*[”“’]$/.test(value)) {
        findings.add('wrong-quotes', () => ({
          span: at(scalar),
          message:
            'YAML takes curly quotes for part of the text. Use straight ones, around them if you mean them.',
          fixes: [
            sureFix('Use straight double quotes', replacing(at(scalar), JSON.stringify(value.slice(1, -1)))),
          ],
        }));
      }
    },
  });
}
