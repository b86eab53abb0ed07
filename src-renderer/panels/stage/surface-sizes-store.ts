import type { PageSize } from '@protocol';
import { defineStore } from 'pinia';
import { ref } from 'vue';
import { usePerStory } from '../../state/use-per-story';

/** The room that a person has given surfaces. Each is named by its story and its lane. */
export const useSurfaceSizes = defineStore('surface sizes', () => {
  const maximised = usePerStory<string>();
  const sizes = usePerStory<ReadonlyMap<string, PageSize | undefined>>();
  /** Maximising has hidden the timeline, so restoring shows it again. */
  const hidTimeline = ref(false);

  /** The lane that fills the story's Stage, if one does. */
  function maximisedIn(story: string): string | undefined {
    return maximised.get(story);
  }

  function toggleMaximised(story: string, lane: string): void {
    if (maximised.get(story) === lane) maximised.delete(story);
    else maximised.set(story, lane);
  }

  /** Undefined if its pages take the room that they find. */
  function sizeOf(story: string, lane: string): PageSize | undefined {
    return sizes.get(story)?.get(lane);
  }

  function setSize(story: string, lane: string, size: PageSize | undefined): void {
    sizes.set(story, new Map(sizes.get(story)).set(lane, size));
  }

  return { hidTimeline, maximisedIn, toggleMaximised, sizeOf, setSize };
});
