import type { Json, LinkDescription } from '@protocol';
import { defineStore } from 'pinia';
import { shallowRef } from 'vue';

/** A `path` leads to the `value` that was clicked: within an event as `scenario.edit` takes it, or within a link. */
export type Picked =
  | { kind: 'text'; lane: string; text: string }
  | { kind: 'value'; seq: number; path: string[]; value: Json }
  | { kind: 'link'; link: LinkDescription; path: string[]; value: Json };

/** While a scenario's run is shown, what is clicked on the Stage or in the inspector can become an expectation. */
export const usePicking = defineStore('picking', () => {
  /** Null while nothing can be picked. */
  const take = shallowRef<((picked: Picked) => void) | null>(null);

  /** What a `JsonTree` of a part of an event does with a click. */
  function inEvent(seq: number, ...part: string[]): ((path: string[], value: Json) => void) | undefined {
    return take.value
      ? (path, value) => take.value?.({ kind: 'value', seq, path: [...part, ...path], value })
      : undefined;
  }

  return { take, inEvent };
});
