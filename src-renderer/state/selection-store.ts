import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import { useQuery } from '../bus/use-query';
import { useNavigation } from './navigation-store';
import { createRequest } from './request';
import { useStories } from './stories-store';

/** With `until`, the story is shown as it was after that event, and not as the selected row left it. */
export interface EventChoice {
  seq: number;
  until?: number;
  /** The step of a scenario that it stands for. The steps then stay in sight, and not the inspector. */
  step?: number;
}

export type Selection =
  | (EventChoice & { lane?: undefined })
  | { lane: string; seq?: undefined; until?: undefined; step?: undefined };

/** Where the user is in the current story: the selected event or instance, and the story as it was then. */
export const useSelection = defineStore('selection', () => {
  const navigation = useNavigation();
  const stories = useStories();
  const current = shallowRef<Selection | null>(null);
  /** Whether the timeline keeps up with new events. */
  const following = ref(true);
  /** Asks the timeline to select the row that holds an event, and scroll to it. */
  const jumpRequest = createRequest<EventChoice>();
  /** The event whose surroundings the logs show, instead of the latest lines. */
  const logsAround = shallowRef<{ seq: number; time: number } | null>(null);

  const inspected = useQuery(
    'story.inspect',
    () =>
      stories.id !== null && current.value?.seq !== undefined
        ? { story: stories.id, seq: current.value.seq }
        : null,
    // Once it has its result and a row after it, an event never changes.
    (changes): boolean =>
      stories.concerns(changes) &&
      (inspection.value?.row.pending !== false || inspection.value.until === stories.current?.events),
  );
  const inspection = computed(() => (current.value?.seq === undefined ? null : inspected.data.value));
  /** The event being looked back at; undefined for the present. */
  const at = computed(() => current.value?.until ?? inspection.value?.until);
  const past = useQuery('story.get', () =>
    stories.id !== null && at.value !== undefined ? { story: stories.id, at: at.value } : null,
  );
  const storyThen = computed(() => (at.value === undefined ? null : past.data.value));

  watch(
    [() => stories.id, () => stories.remakes],
    () => {
      current.value = null;
      following.value = true;
      jumpRequest.cancel();
      logsAround.value = null;
    },
    { flush: 'sync' },
  );

  function select(chosen: Selection): void {
    current.value = chosen;
    if (chosen.step === undefined) navigation.go({ side: 'inspect' });
  }

  function clear(): void {
    current.value = null;
  }

  const jumpTo = (seq: number, until?: number, step?: number): void => jumpRequest.send({ seq, until, step });

  function returnToNow(): void {
    if (current.value?.seq !== undefined) clear();
    following.value = true;
  }

  function showLogsAround(seq: number, time: number): void {
    logsAround.value = { seq, time };
    navigation.go({ drawer: 'logs' });
  }

  return {
    current,
    following,
    jumpRequest,
    logsAround,
    inspection,
    at,
    storyThen,
    select,
    clear,
    jumpTo,
    returnToNow,
    showLogsAround,
  };
});
