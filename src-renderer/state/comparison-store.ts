import type { ComparedLine } from '@protocol';
import { defineStore } from 'pinia';
import { computed, shallowRef, watch } from 'vue';
import { useBus } from '../bus/bus-store';
import { useNavigation } from './navigation-store';
import { useStories } from './stories-store';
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
