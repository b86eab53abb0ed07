import { StoryscopeError } from '@protocol/errors';
import { defineStore } from 'pinia';
import { computed, shallowRef } from 'vue';
import { useBus } from '../../bus/bus-store';
import { useQuery } from '../../bus/use-query';
import { useToasts } from '../../state/toasts-store';
import { useScenarios } from './scenarios-store';

interface Discarded {
  file: string;
  name: string;
  text: string;
}

/** The latest exploration, and the findings that explorations have saved as scenarios. */
export const useFindings = defineStore('findings', () => {
  const bus = useBus();
  const toasts = useToasts();
  const scenarios = useScenarios();
  const query = useQuery('explore.get', {}, (changes) => changes.scenarios.length > 0);
  /** A finding's rows all try to reproduce the same bug, so it is listed once. */
  const list = computed(() => scenarios.list.filter(({ finding, row }) => finding && (row ?? 1) === 1));

  /** What this window has discarded, newest first. */
  const discarded = shallowRef<Discarded[]>([]);

  async function discard({ file, name }: Omit<Discarded, 'text'>): Promise<void> {
    await scenarios.saveOpenFiles();
    const { disk } = await bus.call('file.read', { file });
    await bus.call('explore.discard', { file });
    if (disk) discarded.value = [{ file, name, text: disk.text }, ...discarded.value];
  }

  async function restore(finding: Discarded): Promise<void> {
    const { file, text } = finding;
    const { saved } = await bus.call('file.save', { file, text, base: null });
    if (!saved)
      throw new StoryscopeError(
        'FILE_ERROR',
        `${file} has been found again. Keep or discard that one, and then undo.`,
      );
    discarded.value = discarded.value.filter((other) => other !== finding);
    await scenarios.show({ file });
  }

  async function keep(file: string): Promise<void> {
    await scenarios.saveOpenFiles();
    const kept = await bus.call('explore.keep', { file });
    toasts.tell(`Kept as ${kept.file}.`);
    await scenarios.show(kept);
  }

  return {
    list,
    exploration: computed(() => query.data.value?.exploration ?? null),
    isChosen: computed(() => list.value.some(({ file }) => file === scenarios.choice?.file)),
    keep,
    discarded,
    discard,
    restore,
    stop: () => bus.call('explore.stop', {}),
  };
});
