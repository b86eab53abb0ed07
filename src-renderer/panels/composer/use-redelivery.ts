import { sameJson } from '@common/json/same-json';
import type { Result } from '@protocol';
import { computed, type ComputedRef, type Ref } from 'vue';
import { useQuery } from '../../bus/use-query';
import { useStories } from '../../state/stories-store';
import type { Send } from './copy-as';

export interface LastSend {
  request: Send;
  /** How many events its story had before. */
  after: number;
}

/** The event in which a new process got the composer's intent again, as after a reload, with its answer. */
export function useRedelivery(last: Ref<LastSend | null>): ComputedRef<Result<'story.inspect'> | null> {
  const stories = useStories();
  const start = computed(() => {
    if (last.value?.request.story !== stories.id) return undefined;
    const { as, name } = last.value.request;
    return stories.current?.instances.find(({ path }) => sameJson(path, [...as, name]))?.lives.at(-1)?.from;
  });
  const { data } = useQuery(
    'story.inspect',
    () => (last.value && start.value ? { story: last.value.request.story, seq: start.value } : null),
    (changes): boolean => stories.concerns(changes) && data.value?.row.pending !== false,
  );
  return computed(() => {
    const event = data.value?.event;
    if (!last.value || event?.kind !== 'redelivery' || (event.cause ?? 0) <= last.value.after) return null;
    return data.value?.abridged || sameJson(event.intent, last.value.request.intent) ? data.value : null;
  });
}
