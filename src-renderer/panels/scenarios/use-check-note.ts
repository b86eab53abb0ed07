import type { RunReport } from '@protocol';
import { computed, shallowReactive, watch, type Ref, type WritableComputedRef } from 'vue';

/** The note for the manual check at which `run` waits. Each scenario keeps its own, for that check of that run alone. */
export function useCheckNote(
  run: Readonly<Ref<RunReport | null>>,
  scenarios: Readonly<Ref<Pick<RunReport, 'file' | 'state'>[]>>,
): WritableComputedRef<string> {
  const notes = shallowReactive(new Map<string, { check: string; text: string }>());
  const checkOf = ({ story, steps }: RunReport): string =>
    JSON.stringify([story, steps.findIndex(({ state }) => state === 'waiting')]);

  // A later run may get the same story name, so a note goes as soon as its run moves on.
  watch(scenarios, (all) => {
    for (const { file, state } of all) if (state !== 'waiting') notes.delete(file);
  });

  return computed({
    get: () => {
      const note = run.value && notes.get(run.value.file);
      return run.value && note?.check === checkOf(run.value) ? note.text : '';
    },
    set: (text) => run.value && notes.set(run.value.file, { check: checkOf(run.value), text }),
  });
}
