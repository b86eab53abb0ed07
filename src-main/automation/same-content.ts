// Whether a page shows what is expected, however its styles and tags divide that into lines.
import { withoutSpaces } from '../common/pages/lines.js';
import type { LineKind } from '../scenario-format/definition.js';
import { matches, type TextPattern } from './match.js';

/** One thing that a view shows. */
export interface ViewLine<Text = string> {
  kind: LineKind;
  text: Text;
  inPage?: true;
}

/** A person does not tell these apart by their tags. */
const ALIKE: Partial<Record<LineKind, LineKind>> = { heading: 'text', link: 'button' };

const sortOf = ({ kind }: ViewLine<unknown>): LineKind => ALIKE[kind] ?? kind;

export function isSameLine(wanted: ViewLine<TextPattern>, actual: ViewLine | undefined): boolean {
  if (!actual?.inPage) return wanted.kind === actual?.kind && matches(wanted.text, actual.text);
  if (sortOf(wanted) !== sortOf(actual)) return false;
  const { text } = wanted;
  return typeof text === 'string'
    ? withoutSpaces(text) === withoutSpaces(actual.text)
    : matches(text, actual.text);
}

/** A line with a wildcard has to stay one line, or its wildcard could take in the next. */
function proseOf(line: ViewLine<TextPattern> | undefined): string | undefined {
  return line && sortOf(line) === 'text' && typeof line.text === 'string'
    ? withoutSpaces(line.text)
    : undefined;
}

export function isSameContent(wanted: ViewLine<TextPattern>[], actual: ViewLine[]): boolean {
  let nextWanted = 0;
  let nextActual = 0;
  /** The text of lines that have begun together, and have not ended together yet. */
  const open = { wanted: '', actual: '' };
  while (nextWanted < wanted.length || nextActual < actual.length) {
    const line = wanted[nextWanted];
    if (open.wanted === '' && line && isSameLine(line, actual[nextActual])) {
      nextWanted++;
      nextActual++;
      continue;
    }
    if (open.wanted.length <= open.actual.length) {
      const text = proseOf(wanted[nextWanted++]);
      if (!text) return false;
      open.wanted += text;
    } else {
      const came = actual[nextActual++];
      const text = came?.inPage && proseOf(came);
      if (!text) return false;
      open.actual += text;
    }
    if (open.wanted === open.actual) Object.assign(open, { wanted: '', actual: '' });
  }
  return open.wanted === '';
}
