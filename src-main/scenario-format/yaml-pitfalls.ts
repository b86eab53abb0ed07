// Reports text that is valid YAML, but that probably does not mean what its writer meant.
import { isNode, isPair, isScalar, visit, type Document, type Scalar, type YAMLMap } from 'yaml';
import { changedNumber, describeChangedNumber } from '../common/json/json-text.js';
import { quote } from '../common/text/words.js';
import type { Code } from '../diagnostics/codes.js';
import { offeredFix, replacing, sureFix } from '../diagnostics/diagnostic-list.js';
import { START, type TextSpan } from '../diagnostics/source.js';
import type { Fix } from '../protocol/schemas/modules.js';

/** Any JSON may stand below these keys, so `007` could be meant as a string or as a number. */
const FREE_VALUES = ['value', 'data', 'entityData', 'result', 'links', 'ownLinks', 'variables'];

export type ReportPitfall = (code: Code, span: TextSpan, message: string, ...fixes: Fix[]) => void;

export function spanOf(node: unknown): TextSpan | undefined {
  return isNode(node) && node.range
    ? { offset: node.range[0], length: Math.max(1, node.range[1] - node.range[0]) }
    : undefined;
}

const at = (node: unknown): TextSpan => spanOf(node) ?? START;

export function reportPitfalls(document: Document, text: string, report: ReportPitfall): void {
  visit(document, {
    Map: (_key, map) => checkKeys(map, report),
    Alias(_key, alias) {
      if (alias.resolve(document)) return;
      const message = `No anchor &${alias.source} comes before this. Text that starts with "*" needs quotes.`;
      report('invalid-yaml', at(alias), message);
    },
    Scalar(role, scalar, ancestors) {
      if (typeof scalar.value === 'number') {
        const keys = ancestors.filter(isPair).map(({ key }) => (isScalar(key) ? String(key.value) : ''));
        const isFree = keys.some((key) => FREE_VALUES.includes(key));
        checkNumber(scalar, scalar.value, isFree, report);
      }
      if (scalar.type === 'PLAIN' && role !== 'key') checkPlainText(scalar, text, report);
    },
  });
}

function checkKeys({ items, flow }: YAMLMap, report: ReportPitfall): void {
  const seen = new Set<unknown>();
  for (const { key, value } of items) {
    if (!isScalar(key)) continue;
    const name = quote(String(key.value));
    if (seen.has(key.value))
      report('duplicate-key', at(key), `Duplicate key ${name}: one of the two would be ignored.`);
    if (flow && value === null && seen.size > 0)
      report(
        'text-cut-short',
        at(key),
        `Within { }, a comma ends a value, so ${name} is read as another key.`,
      );
    seen.add(key.value);
  }
}

function checkNumber(scalar: Scalar, value: number, isFree: boolean, report: ReportPitfall): void {
  const written = scalar.source ?? String(value);
  if (written === String(value) && Number.isFinite(value)) return;
  const span = at(scalar);
  const quoting = (fix = offeredFix): Fix => fix('Put it in quotes', replacing(span, `"${written}"`));
  const becomes = changedNumber(/^0[xo]/.test(written) ? BigInt(written).toString() : written);
  if (!Number.isFinite(value)) {
    report('invalid-value', span, 'JSON has no such number, so it cannot be sent or compared.', quoting());
  } else if (becomes !== undefined) {
    report('inexact-number', span, describeChangedNumber({ path: [], written, becomes }), quoting());
  } else if (isFree) {
    // Nobody writes a count with a leading zero or plus, but 1.10 may be a price or a version.
    const fix = quoting(/^[0+]\d+$/.test(written) ? sureFix : offeredFix);
    const message = `${written} is read as the number ${value}, and is sent and compared as that.`;
    report(
      'number-spelling',
      span,
      message,
      fix,
      offeredFix(`Change to ${value}`, replacing(span, String(value))),
    );
  }
}

function checkPlainText({ value, range }: Scalar, text: string, report: ReportPitfall): void {
  const [start = 0, end = 0] = range ?? [];
  if (typeof value === 'string' && /^[“„‘][^\n]*[”“’]$/.test(value)) {
    const span = { offset: start, length: end - start };
    const message =
      'YAML takes curly quotes for part of the text. Use straight ones, around them if you mean them.';
    const quoting = replacing(span, JSON.stringify(value.slice(1, -1)));
    report('wrong-quotes', span, message, sureFix('Use straight double quotes', quoting));
  }
  // A real comment has a space after its "#". "#5" and "#fff" are probably part of the text.
  const swallowed = /^ ?#[^\s#][^\r\n]*/.exec(text.slice(end, end + 1000))?.[0].trimEnd();
  if (swallowed === undefined) return;
  const span = { offset: start, length: end - start + swallowed.length };
  const quoted = text.slice(start, start + span.length).replace(/\S.*/s, (words) => JSON.stringify(words));
  const message = `A "#" after a space begins a comment, so this is read as ${JSON.stringify(value)}.`;
  report('text-cut-short', span, message, offeredFix('Put it in quotes', replacing(span, quoted)));
}
