import { plural } from '../common/text/words.js';
import { MAX_NESTING } from '../protocol/limits.js';
import { inserting, offeredFix, replacing, sureFix, type DiagnosticList } from './diagnostic-list.js';
import { applyTextEdits } from './json-edits.js';
import type { TextSpan } from './source.js';

const TOKEN = new RegExp(
  [
    /(?<string>"[^"\\\r\n]*(?:\\[^\r\n][^"\\\r\n]*)*(?<closed>")?)/,
    /(?<comment>\/\/[^\r\n]*|\/\*[\s\S]*?(?:\*\/|$))/,
    /(?<misquoted>[“”„][^“”"\r\n]{0,1000}[“”"]|['‘’][^'‘’\r\n]{0,1000}['‘’])/,
    /(?<space>[\u00a0\u1680\u2000-\u200b\u2028\u2029\u202f\u205f\u2060\u3000\ufeff]+)/,
    /(?<word>[\w@$.+-]+)/,
    /[^ \t\r\n]/,
  ]
    .map((part) => part.source)
    .join('|'),
  'g',
);

/** What may follow a complete key or value. */
const DELIMITER = /\s*(?:[:,\]}]|\/[/*]|$)|[ \t]*[\r\n]/y;
/** A curly quote that ends a key or value, inside what was scanned as one straight-quoted string. */
const CURLY_END = /[“”](?=\s{0,40}(?:[:,\]}]|$))/;

function matchesAt(pattern: RegExp, text: string, offset: number): boolean {
  pattern.lastIndex = offset;
  return pattern.test(text);
}

/**
 * Reports common mistakes in JSON, and returns the text with each mistake patched so that it parses. The
 * result has the same length, so a parser's offsets hold for the original. Returns null if the text nests too
 * deep to parse.
 */
export function scanForMistakes(text: string, diagnostics: DiagnosticList): string | null {
  const patches: { offset: number; text: string }[] = [];
  const blank = ({ offset, length }: TextSpan): number => patches.push({ offset, text: ' '.repeat(length) });
  const comments: TextSpan[] = [];
  let depth = 0;
  let previous = '';
  let lastComma: TextSpan | undefined;

  const requote = (span: TextSpan): void => {
    const written = text.slice(span.offset, span.offset + span.length);
    const inner = written.slice(1, -1);
    const kind = written.startsWith("'") ? 'single' : 'curly';
    diagnostics.add('wrong-quotes', () => ({
      span,
      message: `This string has ${kind} quotes; JSON needs straight double quotes (").`,
      fixes: [
        sureFix('Use straight double quotes', replacing(span, `"${inner.replace(/(?<!\\)"/g, '\\"')}"`)),
      ],
    }));
    patches.push({ offset: span.offset, text: `"${inner.replaceAll('"', "'")}"` });
  };

  const scanString = (span: TextSpan, written: string, closed: boolean): void => {
    const end = span.offset + span.length;
    if (closed && matchesAt(DELIMITER, text, end)) return;
    const curly = CURLY_END.exec(written);
    if (curly) {
      requote({ offset: span.offset, length: curly.index + 1 });
      TOKEN.lastIndex = span.offset + curly.index + 1;
    } else if (!closed) {
      patches.push({ offset: span.offset, text: closeString(text, span, diagnostics) });
    }
  };

  TOKEN.lastIndex = 0;
  for (let match = TOKEN.exec(text); match; match = TOKEN.exec(text)) {
    const token = match[0];
    const span = { offset: match.index, length: token.length };
    const kinds = match.groups ?? {};
    if (kinds.comment !== undefined) {
      if (token.startsWith('/*') && (token.length < 4 || !token.endsWith('*/'))) {
        diagnostics.add('syntax-error', () => ({
          span: { ...span, length: 2 },
          message: 'This comment is never closed with "*/".',
        }));
      }
      comments.push(span);
      blank(span);
      continue;
    }
    if (kinds.space !== undefined) {
      diagnostics.add('odd-space', () => ({
        span,
        message: `U+${token.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')} looks like a space, but JSON does not allow it here.`,
        fixes: [sureFix('Replace with plain spaces', replacing(span, ' '.repeat(span.length)))],
      }));
      blank(span);
      continue;
    }

    if (kinds.string !== undefined) scanString(span, token, kinds.closed !== undefined);
    else if (kinds.misquoted !== undefined) requote(span);
    else if (kinds.word !== undefined && matchesAt(/[ \t]*:/y, text, span.offset + span.length)) {
      diagnostics.add('wrong-quotes', () => ({
        span,
        message: `The key ${token} has no quotes; JSON needs them.`,
        fixes: [sureFix('Quote the key', replacing(span, `"${token}"`))],
      }));
      if (token.length > 1) patches.push({ offset: span.offset, text: `"${token.slice(2)}"` });
    } else if (token === '{' || token === '[') {
      if (++depth > MAX_NESTING) {
        diagnostics.add('too-deep', () => ({
          span,
          message: `JSON nesting is limited to ${MAX_NESTING} levels.`,
        }));
        return null;
      }
    } else if (token === '}' || token === ']') {
      depth = Math.max(0, depth - 1);
      if (lastComma) blank(reportTrailingComma(lastComma, diagnostics));
    }
    lastComma = token === ',' && !['', ',', ':', '[', '{'].includes(previous) ? span : undefined;
    previous = token;
  }

  reportComments(text, comments, diagnostics);
  const edits = patches.map((patch) => ({ ...patch, length: patch.text.length }));
  return applyTextEdits(text, edits);
}

/** Reports a string that runs to the end of its line, and returns a closed one of the same length. */
function closeString(text: string, span: TextSpan, diagnostics: DiagnosticList): string {
  const written = text.slice(span.offset, span.offset + span.length).trimEnd();
  const hasComma = written.endsWith(',');
  const end = span.offset + written.length - (hasComma ? 1 : 0);
  const moreFollows = matchesAt(/\s*["{[]/y, text, span.offset + span.length);
  diagnostics.add('unterminated-string', () => {
    const edit = inserting(end, moreFollows && !hasComma ? '",' : '"');
    // With brackets or a colon in it, the string may have been meant to end anywhere on the line.
    const fix = /[:{}[\]]\s*$|[:,] /.test(written) ? offeredFix : sureFix;
    return {
      span: { offset: span.offset, length: written.length },
      message: 'This string is unterminated: it has no closing quote before the end of the line.',
      fixes: [fix('Close the string', edit)],
    };
  });
  const ending = moreFollows ? '",' : '"';
  return span.length > ending.length
    ? `"${'_'.repeat(span.length - ending.length - 1)}${ending}`
    : '0,'.slice(0, span.length);
}

function reportTrailingComma(span: TextSpan, diagnostics: DiagnosticList): TextSpan {
  diagnostics.add('trailing-comma', () => ({
    span,
    message: 'A trailing comma is not plain JSON.',
    fixes: [sureFix('Remove the trailing comma', replacing(span, ''))],
  }));
  return span;
}

function reportComments(text: string, comments: TextSpan[], diagnostics: DiagnosticList): void {
  const [span] = comments;
  if (!span) return;
  diagnostics.add('comment', () => {
    const edits = comments.map(({ offset, length }) => {
      let start = offset;
      while (text[start - 1] === ' ' || text[start - 1] === '\t') start--;
      const aloneOnLine = text[start - 1] === '\n' && matchesAt(/[\r\n]/y, text, offset + length);
      if (aloneOnLine) start -= text[start - 2] === '\r' ? 2 : 1;
      return replacing({ offset: start, length: offset + length - start }, '');
    });
    return {
      span,
      message: `Comments are not plain JSON; this file has ${plural(comments.length, 'comment')}.`,
      fixes: [{ ...offeredFix('Remove all comments'), edits }],
    };
  });
}
