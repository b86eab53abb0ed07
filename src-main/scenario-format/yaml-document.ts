import {
  Composer,
  Document,
  isMap,
  isScalar,
  isSeq,
  Lexer,
  Parser,
  YAMLParseError,
  type CST,
  type ErrorCode,
} from 'yaml';
import type { DiagnosticList } from '../diagnostics/diagnostic-list.js';
import { looseKey, START, type Path, type SourceDocument, type TextSpan } from '../diagnostics/source.js';
import { messageOf } from '../protocol/errors.js';
import { MAX_NESTING } from '../protocol/limits.js';
import { nestsDeeperThan } from '../protocol/rpc/nesting.js';
import type { Incremental } from '../timing/incremental.js';
import { reportPitfalls, spanOf, type ReportPitfall } from './yaml-pitfalls.js';

const TOO_DEEP = `Nesting is limited to ${MAX_NESTING} levels.`;
const LEXEMES_PER_STEP = 200;

/** Where the text first nests too deep on one line or in brackets. The parser would find it too, but slowly. */
function findTooDeep(text: string): number | undefined {
  let depth = 0;
  for (const { 0: bracket, index } of text.matchAll(/[[\]{}]/g)) {
    depth = Math.max(0, depth + ('[{'.includes(bracket) ? 1 : -1));
    if (depth > 4 * MAX_NESTING) return index;
  }
  return new RegExp(`(?:[-?] +){${MAX_NESTING + 1}}`).exec(text)?.index;
}

/** Names the likely mistake, where the parser's message does not. */
function hintFor(code: ErrorCode, restOfLine: string): string {
  if (restOfLine.startsWith('```')) return ' Remove the Markdown fence around the scenario.';
  if (/:[^\S \t]/.test(restOfLine))
    return ' A no-break or other unusual space follows ":". Type a plain one.';
  return code === 'BLOCK_AS_IMPLICIT_KEY' ? ' Text that holds ": " needs quotes.' : '';
}

/** Duplicate keys pass, since the parser's own check for them takes quadratic time. */
const OPTIONS = { uniqueKeys: false, resolveKnownTags: false, stringKeys: true, schema: 'core' } as const;

/** The library's `parseDocument`, in stages that can be paused. */
export function* parsingYaml(text: string): Incremental<Document> {
  const parser = new Parser();
  const tokens: CST.Token[] = [];
  let count = 0;
  for (const lexeme of new Lexer().lex(text)) {
    for (const token of parser.next(lexeme)) tokens.push(token);
    if (++count % LEXEMES_PER_STEP === 0) yield;
  }
  tokens.push(...parser.end());
  yield;
  const [document = new Document(), second] = new Composer(OPTIONS).compose(tokens, true, text.length);
  if (second) {
    const [start = 0, end = 0] = second.range ?? [];
    document.errors.push(
      new YAMLParseError(
        [start, end],
        'MULTIPLE_DOCS',
        'A file holds one scenario, and a second YAML document starts here',
      ),
    );
  }
  yield;
  return document;
}

/** YAML that stands for JSON, with the place of each value. */
export class YamlDocument implements SourceDocument {
  private constructor(
    readonly text: string,
    private readonly document?: Document,
    readonly value: unknown = undefined,
  ) {}

  static *reading(text: string, diagnostics: DiagnosticList): Incremental<YamlDocument> {
    const report: ReportPitfall = (code, span, message, ...fixes) =>
      diagnostics.add(code, () => ({ span, message, fixes }));
    const tooDeep = findTooDeep(text);
    if (tooDeep !== undefined) {
      report('too-deep', { offset: tooDeep, length: 1 }, TOO_DEEP);
      return new YamlDocument(text);
    }
    const document = yield* parsingYaml(text.replace(/\r(?!\n)/g, '\n'));
    const problem = document.errors[0] ?? document.warnings[0];
    if (problem) {
      const offset = Math.min(problem.pos[0], text.length);
      const hint = hintFor(problem.code, /^.*/.exec(text.slice(offset))?.[0] ?? '');
      report('invalid-yaml', { offset, length: 1 }, `${problem.message}.${hint}`);
      return new YamlDocument(text);
    }
    try {
      reportPitfalls(document, text, report);
      if (diagnostics.errors > 0) return new YamlDocument(text, document);
      yield;
      const value: unknown = document.toJS();
      if (!nestsDeeperThan(value, MAX_NESTING)) return new YamlDocument(text, document, value);
      report('too-deep', START, TOO_DEEP);
    } catch (error) {
      report('invalid-yaml', START, `${messageOf(error)}.`);
    }
    return new YamlDocument(text, document);
  }

  span(path: Path, part: 'key' | 'value'): TextSpan {
    let node: unknown = this.document?.contents;
    let key: TextSpan | undefined;
    for (const step of path) {
      const pairs = isMap(node) ? node.items : [];
      const named = (test: (written: string) => boolean): (typeof pairs)[number] | undefined =>
        pairs.find((pair) => isScalar(pair.key) && test(String(pair.key.value)));
      const pair =
        named((written) => written === step) ??
        named((written) => looseKey(written) === looseKey(String(step)));
      const child = isSeq(node) ? node.items[Number(step)] : pair?.value;
      if (!pair && child === undefined) return key ?? { offset: spanOf(node)?.offset ?? 0, length: 1 };
      node = child;
      key = spanOf(pair?.key);
    }
    const value = spanOf(node) ?? key ?? START;
    const span =
      part === 'value' && !isMap(node) && !isSeq(node) ? value : (key ?? { offset: value.offset, length: 1 });
    return { offset: Math.min(span.offset, this.text.length), length: span.length };
  }
}
