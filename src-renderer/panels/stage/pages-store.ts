import { compareText } from '@common/collections';
import { defineStore } from 'pinia';
import { computed, shallowRef, watch } from 'vue';
import { useStories } from '../../state/stories-store';
import { usePerStory } from '../../state/use-per-story';

/** For all stories but the one that was shown last. Each page may cost a process. */
const MOST_BACKGROUND_PAGES = 8;

/**
 * Decides which pages' frames exist. A frame reloads when it is moved in the document, so a story's Stage
 * stays mounted, hidden in place, for as long as its pages are kept.
 */
export const usePages = defineStore('pages', () => {
  const stories = useStories();
  const allowed = usePerStory<true>();
  const pageCounts = new Map<string, number>();
  /** The story that was shown last comes first. */
  const kept = shallowRef<string[]>([]);
  /** The stories whose Stage is in the document. They are sorted, so that showing one moves no frame. */
  const mounted = computed(() => [...kept.value].sort(compareText));

  /** Keeps the first story, and those of the others whose pages fit within the limit. */
  function keep(latestFirst: string[]): void {
    let pages = 0;
    kept.value = latestFirst.filter((story, index) => {
      if (index === 0) return true;
      const count = pageCounts.get(story) ?? 0;
      if (count === 0 || pages + count > MOST_BACKGROUND_PAGES) return false;
      pages += count;
      return true;
    });
  }

  function noteShown(story: string): void {
    keep([story, ...kept.value.filter((other) => other !== story)]);
  }

  function notePageCount(story: string, count: number): void {
    pageCounts.set(story, count);
    keep(kept.value);
  }

  /** A page is code, so it runs only once its story has run in this window, or the user has asked. */
  function mayRun(story: string): boolean {
    return allowed.has(story);
  }

  function allow(story: string): void {
    allowed.set(story, true);
  }

  watch(
    () => stories.list,
    (list) => {
      for (const { id, live } of list) if (live > 0) allow(id);
    },
    { immediate: true },
  );

  return { mounted, noteShown, notePageCount, mayRun, allow };
});
