import type { InstanceState, TimelineRow } from '@protocol';

export type Tone = 'green' | 'blue' | 'amber' | 'red' | 'violet' | 'grey';

export const STATE_TONES: Record<InstanceState, Tone> = {
  starting: 'amber',
  running: 'green',
  stopped: 'grey',
  failed: 'red',
};

const MARK_TONES: Partial<Record<TimelineRow['mark'], Tone>> = {
  launched: 'green',
  resumed: 'green',
  reused: 'blue',
  replaced: 'amber',
  link: 'violet',
  rejected: 'red',
  crashed: 'red',
};

export function toneOf(mark: TimelineRow['mark']): Tone {
  return MARK_TONES[mark] ?? 'grey';
}
