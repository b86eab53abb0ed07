import { shallowReactive, watch } from 'vue';
import { useStories } from './stories-store';

/** Something kept for each story, by its id. It goes with its story, since a later one may take the name. */
export function usePerStory<T>(): Map<string, T> {
  const stories = useStories();
  const kept = shallowReactive(new Map<string, T>());
  watch(
    () => stories.list,
    (list) => {
      if (!stories.loaded) return;
      for (const story of kept.keys()) if (!list.some(({ id }) => id === story)) kept.delete(story);
    },
  );
  return kept;
}
