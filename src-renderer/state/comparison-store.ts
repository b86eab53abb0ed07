import type { ComparedLine } from '@protocol';
import { defineStore } from 'pinia';
import { computed, shallowRef, watch } from 'vue';
import { useBus } from '../bus/bus-store';
import { useNavigation } from './navigation-store';
import { useStories } from './stories-store';
import { useToasts } from './toasts-store';
import { usePerStory } from './use-per-story';

/** Two stories, each as far as it had got when it was compared. `b` is the current one. */
export interface Compared {
  a: string;
  b: string;
  until: { a: number; b: number };
}

/** The story that the current one is being compared with, and the line of that which is selected. */
export const useComparison = defineStore('comparison', () => {
  const bus = useBus();
  const navigation = useNavigation();
  const stories = useStories();
  const toasts = useToasts();
  const chosen = usePerStory<Compared>();
  const current = computed(() => chosen.get(stories.id ?? ''));
  const line = shallowRef<ComparedLine | null>(null);

  watch(
    current,
    () => {
      line.value = null;
    },
    { flush: 'sync' },
  );

  watch(
    () => stories.list,
    (list, before) => {
      const isGone = (story: string): boolean =>
        before.some(({ id }) => id === story) && !list.some(({ id }) => id === story);
      if (current.value && isGone(current.value.a))
        toasts.tell(`The comparison has ended, because “${current.value.a}” was deleted.`);
      for (const { a, b } of chosen.values()) if (isGone(a)) chosen.delete(b);
    },
  );

  async function start(a: string, b: string): Promise<void> {
    const lengthOf = async (story: string): Promise<number> =>
      (await bus.call('story.get', { story })).events;
    chosen.set(b, { a, b, until: { a: await lengthOf(a), b: await lengthOf(b) } });
    if (stories.id !== b) stories.show(b);
    navigation.go({ layout: 'timeline' });
  }

  function end(): void {
    chosen.delete(stories.id ?? '');
  }

  function select(selected: ComparedLine): void {
    line.value = selected;
    navigation.go({ side: 'inspect' });
  }

  return { current, line, start, end, select };
});
