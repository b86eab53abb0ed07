import { quote } from '@common/text/words';
import type { TimelineFilter } from '@protocol';
import { defineStore } from 'pinia';
import { computed, ref, watch } from 'vue';
import { useBus } from '../../bus/bus-store';
import { useQuery } from '../../bus/use-query';
import { useActions } from '../../state/actions-store';
import { useNavigation } from '../../state/navigation-store';
import { createRequest } from '../../state/request';
import { useSelection, type EventChoice } from '../../state/selection-store';
import { useStories } from '../../state/stories-store';
import { useToasts } from '../../state/toasts-store';
import { usePerStory } from '../../state/use-per-story';
import { focusById } from '../../ui/focus';

/** The window holds this many rows, however long the story is. */
const PAGE = 160;
const PAGE_STEP = 40;

export const useTimeline = defineStore('timeline', () => {
  const bus = useBus();
  const navigation = useNavigation();
  const actions = useActions();
  const toasts = useToasts();
  const stories = useStories();
  const selection = useSelection();
  const filters = usePerStory<TimelineFilter>();
  const filter = computed({
    get: (): TimelineFilter => filters.get(stories.id ?? '') ?? {},
    set: (chosen) => stories.id !== null && filters.set(stories.id, chosen),
  });
  /** The first visible row. */
  const top = ref(0);
  /** Asks the grid to scroll to the row at an index. */
  const scrollRequest = createRequest<number>();

  const offset = computed(() =>
    selection.following ? undefined : Math.max(0, (Math.floor(top.value / PAGE_STEP) - 1) * PAGE_STEP),
  );
  const query = useQuery(
    'story.timeline',
    () =>
      stories.id === null
        ? null
        : { story: stories.id, offset: offset.value, limit: PAGE, filter: filter.value, withPages: true },
    stories.concerns,
  );
  const page = query.data;
  const filtered = computed(() => Object.values(filter.value).some(Boolean));

  watch(page, (current) => current?.searching && query.refresh());
  watch(
    () => stories.id,
    () => {
      page.value = null;
      top.value = 0;
      scrollRequest.cancel();
    },
    { flush: 'sync' },
  );
  selection.jumpRequest.receive((event) =>
    actions.run({ id: 'jump to event', run: () => jumpTo(event), repeatable: true }),
  );

  /** Selects the row at a place, which need not be loaded. */
  async function selectAt(index: number): Promise<void> {
    const story = stories.id;
    if (story === null || !page.value || page.value.total === 0) return;
    const place = Math.max(0, Math.min(page.value.total - 1, index));
    const row =
      page.value.rows[place - page.value.offset] ??
      (
        await bus.call('story.timeline', {
          story,
          offset: place,
          limit: 1,
          filter: filter.value,
          withPages: true,
        })
      ).rows[0];
    if (row) selection.select({ seq: row.seq });
    scrollRequest.send(place);
  }

  /** Selects an event and scrolls to it, dropping the filter if that hides it. */
  async function jumpTo({ seq, until, step }: EventChoice): Promise<void> {
    if (stories.id === null) return;
    const place = { story: stories.id, around: seq, limit: 1, withPages: true };
    const among = await bus.call('story.timeline', place);
    const matched = filtered.value
      ? await bus.call('story.timeline', { ...place, filter: filter.value })
      : among;
    if (stories.id !== place.story) return;
    const isShown = matched.rows[0]?.seq === among.rows[0]?.seq;
    if (!isShown) {
      if (filter.value.text)
        toasts.tell(`Cleared the filter ${quote(filter.value.text)}, which hid that event.`);
      filter.value = {};
    }
    await query.refresh();
    selection.select({ seq: among.rows[0]?.seq ?? seq, until, step });
    scrollRequest.send((isShown ? matched : among).offset);
  }

  async function reveal(): Promise<void> {
    navigation.go({ screen: 'story' });
    if (navigation.layout === 'stage') navigation.go({ layout: 'both' });
    await focusById('timeline');
  }

  return { filter, filtered, top, scrollRequest, page, selectAt, reveal };
});
