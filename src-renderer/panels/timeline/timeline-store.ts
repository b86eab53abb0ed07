import type { TimelineFilter } from '@protocol';
import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import { useBus } from '../../bus/bus-store';
import { useQuery } from '../../bus/use-query';
import { useNavigation } from '../../state/navigation-store';
import { useStories } from '../../state/stories-store';
import { focusById } from '../../ui/focus';

/** The window holds this many rows, however long the story is. */
const PAGE = 160;
const PAGE_STEP = 40;

export type Selection = { seq: number; lane?: undefined } | { lane: string; seq?: undefined };

export const useTimeline = defineStore('timeline', () => {
  const bus = useBus();
  const navigation = useNavigation();
  const stories = useStories();
  const filter = ref<TimelineFilter>({});
  const following = ref(true);
  /** The first visible row. */
  const top = ref(0);
  const selection = shallowRef<Selection | null>(null);
  /** A row that the grid should scroll to. */
  const wanted = shallowRef<{ index: number } | null>(null);

  const offset = computed(() =>
    following.value ? undefined : Math.max(0, (Math.floor(top.value / PAGE_STEP) - 1) * PAGE_STEP),
  );
  const query = useQuery(
    'story.timeline',
    () =>
      stories.id === null
        ? null
        : { story: stories.id, offset: offset.value, limit: PAGE, filter: filter.value },
    stories.concerns,
  );
  const page = query.data;
  const filtered = computed(() => Object.values(filter.value).some(Boolean));

  const inspected = useQuery(
    'story.inspect',
    () =>
      stories.id !== null && selection.value?.seq !== undefined
        ? { story: stories.id, seq: selection.value.seq }
        : null,
    // Once it has its result and a row after it, an event never changes.
    (changes): boolean =>
      stories.concerns(changes) &&
      (inspection.value?.row.pending !== false || at.value === stories.current?.events),
  );
  const inspection = computed(() => (selection.value?.seq === undefined ? null : inspected.data.value));
  /** The event being looked back at; undefined for the present. */
  const at = computed(() => inspection.value?.until);
  const past = useQuery(
    'story.get',
    () => (stories.id !== null && at.value !== undefined ? { story: stories.id, at: at.value } : null),
    () => false,
  );
  const storyThen = computed(() => (at.value === undefined ? null : past.data.value));

  watch(page, (current) => current?.searching && query.refresh());
  watch(
    () => stories.id,
    () => {
      [page.value, selection.value, filter.value, following.value, top.value] = [null, null, {}, true, 0];
    },
    { flush: 'sync' },
  );

  function select(chosen: Selection): void {
    selection.value = chosen;
    navigation.side = 'inspect';
  }

  /** Selects the row at a place, which need not be loaded. */
  async function selectAt(index: number): Promise<void> {
    const story = stories.id;
    if (story === null || !page.value || page.value.total === 0) return;
    const place = Math.max(0, Math.min(page.value.total - 1, index));
    const row =
      page.value.rows[place - page.value.offset] ??
      (await bus.call('story.timeline', { story, offset: place, limit: 1, filter: filter.value })).rows[0];
    if (row) select({ seq: row.seq });
    wanted.value = { index: place };
  }

  /** Selects an event and scrolls to it, dropping the filter, which might hide it. */
  async function jumpTo(seq: number): Promise<void> {
    if (stories.id === null) return;
    filter.value = {};
    const [{ offset: index, rows }] = await Promise.all([
      bus.call('story.timeline', { story: stories.id, around: seq, limit: 1 }),
      query.refresh(),
    ]);
    select({ seq: rows[0]?.seq ?? seq });
    wanted.value = { index };
  }

  function returnToNow(): void {
    if (selection.value?.seq !== undefined) selection.value = null;
    following.value = true;
  }

  async function reveal(): Promise<void> {
    navigation.screen = 'story';
    if (navigation.layout === 'stage') navigation.layout = 'both';
    await focusById('timeline');
  }

  return {
    filter,
    filtered,
    following,
    top,
    selection,
    wanted,
    page,
    inspection,
    at,
    storyThen,
    returnToNow,
    select,
    selectAt,
    jumpTo,
    reveal,
  };
});
