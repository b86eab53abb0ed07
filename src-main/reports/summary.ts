import { asTexts, shortened, viewOfMismatch } from '../common/diff/mismatch-view.js';
import { failedCheck } from '../common/text/run-outcome.js';
import { plural, truncate } from '../common/text/words.js';
import type { MarkedLine, Mismatch, RunReport } from '../protocol/schemas/scenarios.js';
import type { Change } from '../protocol/schemas/stories.js';
import type { Json } from '../protocol/values.js';
import { withoutTokensIn } from '../trace/trace-format.js';
import { foldUnchanged } from './fold-lines.js';

/** Enough to read in a terminal; the HTML report has them all. */
const MOST_LINES = 100;
const PLACE_LENGTH = 200;

export const NOTHING = '(nothing)';
const SIGNS = { same: ' ', removed: '-', added: '+' };

export function showValue(value: Json | undefined, length = 4000): string {
  return value === undefined ? NOTHING : truncate(JSON.stringify(value, null, 2), length);
}

function describeLines(lines: MarkedLine[], actual: Json | undefined): string[] {
  const folded = foldUnchanged(lines);
  const shown = folded
    .slice(0, MOST_LINES)
    .map((line) =>
      Array.isArray(line)
        ? `  … ${plural(line.length, 'line')} as expected`
        : `${SIGNS[line.mark]} ${line.kind}: ${line.text.replace(/\r?\n/g, '\\n')}`,
    );
  if (folded.length > MOST_LINES) shown.push('  …');
  const isWhole = folded.length === lines.length && folded.length <= MOST_LINES;
  const came = lines.filter(({ mark }) => mark !== 'removed').map(({ kind, text }) => `${kind}: ${text}`);
  return ['- expected, + actual', ...shown, ...(isWhole ? [] : [`Actual: ${showValue(actual ?? came)}`])];
}

function describePlace(place: Change): string {
  const { where, expected = NOTHING, actual = NOTHING } = shortened(asTexts(place), PLACE_LENGTH);
  return `  ${where}: expected ${expected}, got ${actual}`;
}

function describeOne(mismatch: Mismatch): string {
  const { message, lines, places, values } = viewOfMismatch(mismatch);
  if (lines) return [message, ...describeLines(lines, mismatch.actual)].join('\n');
  // Within an object or a list, the places already say all that was expected and is missing.
  const wholes = values
    .filter(([label, value]) => label === 'Actual' || places.length === 0 || typeof value !== 'object')
    .map(([label, value]) => `${label}: ${showValue(value)}`);
  return [message, ...places.map(describePlace), ...wholes].join('\n');
}

export function describeMismatch({ others = [], ...first }: Mismatch): string {
  return withoutTokensIn([first, ...others])
    .map(describeOne)
    .join('\n\nAlso: ');
}

/** The first failure of a run, with its place in the file. */
export function describeFailure({ steps }: RunReport): string | undefined {
  const index = steps.findIndex(({ state }) => state === 'failed');
  const step = steps[index];
  if (!step) return undefined;
  const details = step.failure ? [describeMismatch(step.failure), step.note] : [failedCheck(step)];
  return [`${step.file}:${step.line}: step ${index + 1}, ${step.title}`, ...details]
    .filter(Boolean)
    .join('\n');
}
