// How the HTML report shows a state, a duration and a time.
import { markup, type Markup } from '../markup.js';

/**
 * A scenario is `outdated` if it has been edited since its run, and `unchecked` if it passed with manual checks that
 * nobody judged.
 */
export type ReportStatus = 'failed' | 'outdated' | 'unchecked' | 'unfinished' | 'unrun' | 'passed';

const SHAPES: Record<ReportStatus, string> = {
  failed: 'M5.7 5.7l4.6 4.6m0-4.6-4.6 4.6',
  outdated: 'M8 4.5V8l2.2 1.5',
  unchecked: 'M5 8h6',
  unfinished: '',
  unrun: '',
  passed: 'M5 8.2l2.1 2.1L11 6',
};

/** Hidden from screen readers, since the words beside it say the same. */
export function stateIcon(status: ReportStatus): Markup {
  return markup`<svg class="icon ${status}" viewBox="0 0 16 16" aria-hidden="true"><circle cx="8" cy="8" r="7"/><path d="${SHAPES[status]}"/></svg>`;
}

export function formatDuration(milliseconds: number): string {
  if (milliseconds < 1000) return `${Math.round(milliseconds)} ms`;
  const seconds = Math.round(milliseconds / 1000);
  return seconds < 60
    ? `${(milliseconds / 1000).toFixed(1)} s`
    : `${Math.floor(seconds / 60)} min ${seconds % 60} s`;
}

/** In UTC, since the report has no script to learn its reader's time zone. */
export function formatTime(time: number): string {
  return `${new Date(time).toISOString().slice(0, 16).replace('T', ' at ')} UTC`;
}
