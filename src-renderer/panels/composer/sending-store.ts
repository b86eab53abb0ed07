import { sameJson } from '@common/json/same-json';
import type { AddResult, Failure } from '@protocol';
import { failureOf } from '@protocol/errors';
import { defineStore } from 'pinia';
import { computed, shallowRef, watch } from 'vue';
import { useBus } from '../../bus/bus-store';
import { useQuery } from '../../bus/use-query';
import { useSelection } from '../../state/selection-store';
import { useStories } from '../../state/stories-store';
import { useComposer } from './composer-store';
import type { Send } from './copy-as';
import { useIntentHistory } from './history-store';

type Answer =
  { state: 'waiting' } | { state: 'handled'; added: AddResult } | { state: 'failed'; failure: Failure };

/** Sends the composer's intent, and holds the answer until another intent or story takes its place. */
export const useSending = defineStore('sending', () => {
  const bus = useBus();
  const stories = useStories();
  const selection = useSelection();
  const composer = useComposer();
  const history = useIntentHistory();
  const last = shallowRef<{ request: Send; eventsBefore: number; answer: Answer } | null>(null);
  const answer = computed(() => last.value?.answer);

  const processStart = useQuery(
    'story.inspect',
    () => {
      if (last.value?.request.story !== stories.id) return null;
      const { story, as, name } = last.value.request;
      const receiver = stories.current?.instances.find(({ path }) => sameJson(path, [...as, name]));
      const seq = receiver?.lives.at(-1)?.from;
      return seq ? { story, seq } : null;
    },
    (changes): boolean => stories.concerns(changes) && processStart.value?.row.pending !== false,
  ).data;
  /** The event in which a new process got the intent again, as after a reload, with its result. */
  const redelivery = computed(() => {
    if (!last.value || !processStart.value) return null;
    const { event, abridged } = processStart.value;
    if (event.kind !== 'redelivery' || (event.cause ?? 0) <= last.value.eventsBefore) return null;
    return abridged || sameJson(event.intent, last.value.request.intent) ? processStart.value : null;
  });

  async function send(): Promise<void> {
    const { request, composition } = composer;
    if (!request) return;
    const wasEdited = composition.isEdited;
    composition.isEdited = false;
    const sent = {
      request,
      eventsBefore: stories.current?.events ?? 0,
      answer: { state: 'waiting' },
    } as const;
    last.value = sent;
    stories.select(request.story);
    selection.returnToNow();
    const given = await bus.call('story.addModule', request).then(
      (added): Answer => ({ state: 'handled', added }),
      (error: unknown): Answer => ({ state: 'failed', failure: failureOf(error) }),
    );
    if (last.value === sent) {
      last.value = { ...sent, answer: given };
      // An intent that failed may never have reached the history.
      if (wasEdited && given.state === 'failed') composition.isEdited = true;
    }
    await history.refresh();
  }

  watch(
    [() => composer.composition, () => stories.id],
    ([composition], [previous, storyBefore]) => {
      // The first send makes the first story.
      if (composition !== previous || storyBefore !== null) last.value = null;
    },
    { flush: 'sync' },
  );

  return { answer, redelivery, send };
});
