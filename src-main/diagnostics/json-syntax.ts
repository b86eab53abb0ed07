import { printParseErrorCode, type Node, type ParseError } from 'jsonc-parser';
import { quote } from '../common/text/words.js';
import { inserting, offeredFix, replacing, sureFix, type DiagnosticList } from './diagnostic-list.js';
import { removeProperty } from './json-edits.js';

const MESSAGES: Partial<Record<ReturnType<typeof printParseErrorCode>, string>> = {
  InvalidNumberFormat: 'This is not a JSON number.',
  UnexpectedEndOfNumber: 'This number is incomplete.',
  PropertyNameExpected: 'Expected a key in double quotes.',
  ValueExpected: 'Expected a value.',
  ColonExpected: 'Expected a colon after the key.',
  CloseBraceExpected: 'Expected "}": an object is not closed.',
  CloseBracketExpected: 'Expected "]": a list is not closed.',
  EndOfFileExpected: 'There is more text after the end of the JSON value.',
  InvalidUnicode: 'This string has a \\u escape without four hex digits.',
  InvalidEscapeCharacter: 'This string has an unknown escape. Write a backslash as \\\\.',
  InvalidCharacter: 'This string holds a control character, such as a tab. Write it as an escape.',
};

/** Reports a parser's errors up to the first that it cannot recover from. Later errors only follow from that one. */
export function reportParseErrors(patched: string, errors: ParseError[], diagnostics: DiagnosticList): void {
  for (const { error, offset, length } of errors) {
    const name = printParseErrorCode(error);
    const found = patched.slice(offset, offset + length);
    if (name === 'CommaExpected' && /^["{[\w-]/.test(found)) {
      let end = offset;
      while (/\s/.test(patched[end - 1] ?? '')) end--;
      // Two strings on one line are more often one string with a stray quote.
      const fix = /[\r\n]/.test(patched.slice(end, offset)) ? sureFix : offeredFix;
      diagnostics.add('missing-comma', () => ({
        span: { offset, length },
        message: `A comma is missing before ${found.startsWith('"') ? found.slice(0, 80) : quote(found)}.`,
        fixes: [fix('Add the missing comma', inserting(end, ','))],
      }));
      continue;
    }
    diagnostics.add('syntax-error', () => ({
      span: { offset, length },
      message:
        patched.trim() === ''
          ? 'The file is empty; expected JSON.'
          : (MESSAGES[name] ?? `JSON does not allow ${quote(found)} here.`),
      fixes: /^(True|False|TRUE|FALSE)$/.test(found)
        ? [sureFix(`Write ${found.toLowerCase()}`, replacing({ offset, length }, found.toLowerCase()))]
        : [],
    }));
    return;
  }
}

export function reportDuplicateKeys(text: string, node: Node, diagnostics: DiagnosticList): void {
  const seen = new Map<unknown, Node>();
  const written = (property: Node): string => text.slice(property.offset, property.offset + property.length);
  for (const child of node.children ?? []) {
    reportDuplicateKeys(text, child, diagnostics);
    const key = child.type === 'property' ? child.children?.[0] : undefined;
    if (!key) continue;
    const earlier = seen.get(key.value);
    seen.set(key.value, child);
    if (!earlier) continue;
    const fix = written(earlier) === written(child) ? sureFix : offeredFix;
    diagnostics.add('duplicate-key', () => ({
      span: key,
      message: `Duplicate key ${quote(String(key.value))}: this one is used, and the earlier one is ignored.`,
      fixes: [fix('Remove the earlier one', ...removeProperty(text, earlier))],
    }));
  }
}
