import type { RunReport, StepReport } from '../../protocol/schemas/scenarios.js';
import { plural } from './words.js';

/** The manual checks that nobody judged. A run can pass with some, and no summary may leave them out. */
export function skippedChecks({ steps }: Pick<RunReport, 'steps'>): number {
  return steps.filter(({ manual, state }) => manual && state === 'skipped').length;
}

/** Such as "passed, 1 manual check skipped". */
export function withSkipped(outcome: string, skipped: number): string {
  return skipped > 0 ? `${outcome}, ${plural(skipped, 'manual check')} skipped` : outcome;
}

/** What went wrong at a manual check that a person failed. */
export function failedCheck({ note }: Pick<StepReport, 'note'>): string {
  return note ? `The manual check failed: ${note}` : 'The manual check failed, with no note.';
}

export const PAGES_NOT_DRAWN =
  'Pages were not drawn, so nothing in them was tested. To test them, set "drawPages: true".';
