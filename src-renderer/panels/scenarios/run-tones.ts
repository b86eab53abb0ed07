import type { RunReport, StepReport } from '@protocol';
import type { Tone } from '../../ui/status/tones';

export type RunState = RunReport['state'] | StepReport['state'];

const TONES: Partial<Record<RunState, Tone>> = {
  running: 'blue',
  paused: 'blue',
  waiting: 'amber',
  passed: 'green',
  failed: 'red',
  invalid: 'red',
};

/** `skipped` counts a run's manual checks that nobody judged. A pass with any is not green. */
export function toneOfRun(state: RunState, skipped = 0): Tone {
  return state === 'passed' && skipped > 0 ? 'amber' : (TONES[state] ?? 'grey');
}
