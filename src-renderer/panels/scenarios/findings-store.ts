import { defineStore } from 'pinia';
import { computed } from 'vue';
import { useBus } from '../../bus/bus-store';
import { useQuery } from '../../bus/use-query';
import { useToasts } from '../../state/toasts-store';
import { useScenarios } from './scenarios-store';

/** The latest exploration, and the findings that explorations have saved as scenarios. */
export const useFindings = defineStore('findings', () => {
  const bus = useBus();
  const toasts = useToasts();
  const scenarios = useScenarios();
  const query = useQuery('explore.get', {}, (changes) => changes.scenarios.length > 0);
  /** A finding's rows all try to reproduce the same bug, so it is listed once. */
  const list = computed(() => scenarios.list.filter(({ finding, row }) => finding && (row ?? 1) === 1));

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
    discard: (file: string) => bus.call('explore.discard', { file }),
    stop: () => bus.call('explore.stop', {}),
  };
});
