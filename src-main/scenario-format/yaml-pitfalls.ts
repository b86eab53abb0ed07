// What YAML allows, but would not mean what its writer meant.
import { isNode, isPair, isScalar, visit, type Document, type Scalar, type YAMLMap } from 'yaml';
import { changedNumber, describeChangedNumber } from '../common/json/json-text.js';
import { quote } from '../common/text/words.js';
import { offeredFix, replacing, sureFix, type DiagnosticList } from '../diagnostics/diagnostic-list.js';
import { START, type TextSpan } from '../diagnostics/source.js';

/** Below these keys stands any JSON, so a string is as likely to be meant as a number. */
const FREE_VALUES = ['value', 'data', 'entityData', 'result', 'links', 'ownLinks', 'variables'];

export function spanOf(node: unknown): TextSpan | undefined {
  return isNode(node) && node.range
    ? { offset: node.range[0], length: Math.max(1, node.range[1] - node.range[0]) }
    : undefined;
}

const at = (node: unknown): TextSpan => spanOf(node) ?? START;

export function reportSlips(document: Document, text: string, findings: DiagnosticList): void {
  visit(document, {
    Map: (_key, map) => checkKeys(map, findings),
    Alias(_key, alias) {
      if (!alias.resolve(document))
        findings.add('invalid-yaml', () => ({
          span: at(alias),
          message: `No anchor &${alias.source} comes before this. Text that starts with "*" needs quotes.`,
        }));
    },
    Scalar(role, scalar, ancestors) {
      if (typeof scalar.value === 'number') {
        const keys = ancestors.filter(isPair).map(({ key }) => (isScalar(key) ? String(key.value) : ''));
        checkNumber(
          scalar,
          scalar.value,
          keys.some((key) => FREE_VALUES.includes(key)),
          findings,
        );
      }
      if (scalar.type === 'PLAIN' && role !== 'key') checkPlainText(scalar, text, findings);
    },
  });
}

function checkKeys({ items, flow }: YAMLMap, findings: DiagnosticList): void {
  const seen = new Set<unknown>();
  for (const { key, value } of items) {
    if (!isScalar(key)) continue;
    const name = quote(String(key.value));
    if (seen.has(key.value))
      findings.add('duplicate-key', () => ({
        span: at(key),
        message: `Duplicate key ${name}: one of the two would be ignored.`,
      }));
    if (flow && value === null && seen.size > 0)
      findings.add('text-cut-short', () => ({
        span: at(key),
        message: `Within { }, a comma ends a value, so ${name} is read as another key.`,
      }));
    seen.add(key.value);
  }
}

function checkNumber(scalar: Scalar, value: number, isFree: boolean, findings: DiagnosticList): void {
  const written = scalar.source ?? String(value);
  if (written === String(value) && Number.isFinite(value)) return;
  const span = at(scalar);
  const quoting = replacing(span, `"${written}"`);
  const becomes = changedNumber(/^0[xo]/.test(written) ? BigInt(written).toString() : written);
  if (!Number.isFinite(value)) {
    findings.add('invalid-value', () => ({
      span,
      message: 'JSON has no such number, so it cannot be sent or compared.',
      fixes: [offeredFix('Put it in quotes', quoting)],
    }));
  } else if (becomes !== undefined) {
    findings.add('inexact-number', () => ({
      span,
      message: describeChangedNumber({ path: [], written, becomes }),
      fixes: [offeredFix('Put it in quotes', quoting)],
    }));
  } else if (isFree) {
    // Nobody writes a count with a leading zero or plus, but 1.10 may be a price or a version.
    const fix = /^[0+]\d+$/.test(written) ? sureFix : offeredFix;
    findings.add('number-spelling', () => ({
      span,
      message: `${written} is read as the number ${value}, and is sent and compared as that.`,
      fixes: [
        fix('Put it in quotes', quoting),
        offeredFix(`Change to ${value}`, replacing(span, String(value))),
      ],
    }));
  }
}

function checkPlainText({ value, range }: Scalar, text: string, findings: DiagnosticList): void {
  const [start = 0, end = 0] = range ?? [];
  if (typeof value === 'string' && /^[“„‘][^\n]*[”“’]$/.test(value)) {
    const span = { offset: start, length: end - start };
    findings.add('wrong-quotes', () => ({
      span,
      message:
        'YAML takes curly quotes for part of the text. Use straight ones, around them if you mean them.',
      fixes: [sureFix('Use straight double quotes', replacing(span, JSON.stringify(value.slice(1, -1))))],
    }));
  }
  // A comment that is meant has a space after its mark; "#5" and "#fff" do not.
  const swallowed = /^ ?#[^\s#][^\r\n]*/.exec(text.slice(end, end + 1000))?.[0].trimEnd();
  if (swallowed === undefined) return;
  const span = { offset: start, length: end - start + swallowed.length };
  const whole = text.slice(start, start + span.length);
  findings.add('text-cut-short', () => ({
    span,
    message: `A "#" after a space begins a comment, so this is read as ${JSON.stringify(value)}.`,
    fixes: [
      offeredFix(
        'Put it in quotes',
        replacing(
          span,
          whole.replace(/\S.*/s, (words) => JSON.stringify(words)),
        ),
      ),
    ],
  }));
}
