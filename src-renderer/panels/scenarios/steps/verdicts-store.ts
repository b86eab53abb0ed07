import type { Verdict } from '@protocol';
import { defineStore } from 'pinia';
import { useBus } from '../../../bus/bus-store';
import { useDrafts } from '../../../state/drafts-store';
import { useScenarios } from '../scenarios-store';

/** Verdicts on the chosen scenario's manual checks. A note that is not yet sent belongs to one check of one run. */
export const useVerdicts = defineStore('verdicts', () => {
  const bus = useBus();
  const scenarios = useScenarios();
  const notes = useDrafts().ofKind<string>('check-note');
  const checkAt = (step: number): string =>
    JSON.stringify([scenarios.key, scenarios.current?.startedAt, scenarios.current?.steps[step]?.title]);

  const noteFor = (step: number): string =>
    notes.get(checkAt(step)) ?? scenarios.current?.steps[step]?.note ?? '';
  const write = (step: number, note: string): void => notes.set(checkAt(step), note);

  async function give(step: number, verdict: Verdict): Promise<void> {
    const check = checkAt(step);
    if (scenarios.choice)
      await bus.call('scenario.answer', { ...scenarios.choice, step, verdict, note: noteFor(step) });
    notes.set(check, undefined);
  }

  return { noteFor, write, give };
});
