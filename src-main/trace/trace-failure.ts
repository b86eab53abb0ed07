// What the banner of a failure's trace says.
import { differencesOf, shortened } from '../common/diff/mismatch-view.js';
import { failedCheck } from '../common/text/run-outcome.js';
import { truncate } from '../common/text/words.js';
import type { RunReport } from '../protocol/schemas/scenarios.js';
import type { StoryFailure } from '../protocol/schemas/stories.js';
import { withoutTokensIn } from './trace-format.js';

// A banner has little room. The story's logs have the rest.
const MOST_DIFFERENCES = 5;
const LINE_LENGTH = 300;
const MESSAGE_LENGTH = 2000;

/** About the first step that failed, which may be a manual check. */
export function failureOfRun({ name, steps }: RunReport): StoryFailure | undefined {
  const index = steps.findIndex(({ state }) => state === 'failed');
  const step = steps[index];
  if (!step) return undefined;
  const { failure } = withoutTokensIn(step);
  const differences = failure ? differencesOf(failure) : [];
  return {
    headline: `“${truncate(name, LINE_LENGTH)}” failed at step ${index + 1}`,
    step: truncate(step.title, LINE_LENGTH),
    message: truncate(failure?.message ?? failedCheck(step), MESSAGE_LENGTH),
    differences: differences.slice(0, MOST_DIFFERENCES).map((difference) => ({
      ...shortened(difference, LINE_LENGTH),
      where: truncate(difference.where, LINE_LENGTH),
    })),
    more: Math.max(0, differences.length - MOST_DIFFERENCES) + (failure?.others?.length ?? 0),
    seq: failure?.seq ?? step.seq ?? undefined,
    until: step.until ?? undefined,
  };
}

export function failureOfText(text: string): StoryFailure {
  const [first = '', ...rest] = text.split(/\r?\n/);
  return {
    headline: truncate(first, LINE_LENGTH),
    message: truncate(rest.filter((line) => line.trim() !== '').join('\n'), MESSAGE_LENGTH),
  };
}
