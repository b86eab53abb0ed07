import type { InstanceDescription } from '@protocol';
import { defineStore } from 'pinia';
import { watch } from 'vue';
import { useStories } from '../../state/stories-store';
import { usePerStory } from '../../state/use-per-story';

/** The text in a surface's inputs that has not been sent, by the input's id. */
export type Unsent = ReadonlyMap<string, string>;

const NOTHING: Unsent = new Map();

/** What has been typed on the Stage, and whose pages may run. It outlasts the surfaces, which come and go. */
export const useStage = defineStore('stage', () => {
  const typed = usePerStory<ReadonlyMap<string, Unsent>>();
  const stories = useStories();
  const running = usePerStory<true>();
  // A module that replaces another does not inherit its text.
  const keyOf = ({ lane, url }: InstanceDescription): string => JSON.stringify([lane, url]);

  function unsentIn(story: string, instance: InstanceDescription): Unsent {
    return typed.get(story)?.get(keyOf(instance)) ?? NOTHING;
  }

  /** Without text, the input shows the module's value again. */
  function keep(story: string, instance: InstanceDescription, input: string, text: string | undefined): void {
    const unsent = new Map(unsentIn(story, instance));
    if (text === undefined) unsent.delete(input);
    else unsent.set(input, text);
    typed.set(story, new Map(typed.get(story)).set(keyOf(instance), unsent));
  }

  /** A story that was only opened runs nothing, and a page is code. */
  function runsPages(story: string): boolean {
    return running.has(story);
  }

  function runPages(story: string): void {
    running.set(story, true);
  }

  watch(
    () => stories.list,
    (list) => list.forEach(({ id, live }) => live > 0 && runPages(id)),
    { immediate: true },
  );

  return { unsentIn, keep, runsPages, runPages };
});
