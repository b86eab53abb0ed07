import type { Verdict } from '@protocol';
import { defineStore } from 'pinia';
import { computed } from 'vue';
import { useBus } from '../../../bus/bus-store';
import { useDrafts } from '../../../state/drafts-store';
import { useScenarios } from '../scenarios-store';

/** Verdicts on the chosen scenario's manual checks. A typed note stays with its check until a verdict sends it. */
export const useVerdicts = defineStore('verdicts', () => {
  const bus = useBus();
  const scenarios = useScenarios();
  const notes = useDrafts().ofKind<string>('check-note');
  const checks = computed(() => new Map(scenarios.current?.checks.map((check) => [check.step, check])));
  const checkAt = (step: number): string => checks.value.get(step)?.id ?? '';

  /** The note of a check that stands failed. Undefined for any other step. */
  const failureNote = (step: number): string | undefined => checks.value.get(step)?.failureNote;
  const unsentNote = (step: number): string | undefined => notes.get(checkAt(step));
  const noteFor = (step: number): string =>
    unsentNote(step) ?? failureNote(step) ?? scenarios.current?.steps[step]?.note ?? '';
  const write = (step: number, note: string): void => notes.set(checkAt(step), note);

  async function give(step: number, verdict: Verdict): Promise<void> {
    const check = checkAt(step);
    const standsFailed = failureNote(step) !== undefined;
    // The host keeps a failure's note until the check is passed, so only a new note is sent.
    const note = standsFailed ? unsentNote(step) : noteFor(step);
    if (scenarios.choice) await bus.call('scenario.answer', { ...scenarios.choice, step, verdict, note });
    // Skipping a failed check stores nothing.
    if (!standsFailed || verdict !== 'skipped') notes.set(check, undefined);
  }

  return { failureNote, unsentNote, noteFor, write, give };
});
