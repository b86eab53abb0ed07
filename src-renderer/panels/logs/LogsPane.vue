<script setup lang="ts">
import { plural } from '@common/text/words';
import { computed, nextTick, ref, watch } from 'vue';
import { useBus } from '../../bus/bus-store';
import { useQuery } from '../../bus/use-query';
import TextButton from '../../controls/TextButton.vue';
import { useActions } from '../../state/actions-store';
import { useSelection } from '../../state/selection-store';
import { useSources } from '../../state/sources-store';
import { useStories } from '../../state/stories-store';
import { useWorkspace } from '../../state/workspace-store';
import FilterField from '../../ui/fields/FilterField.vue';
import EmptyState from '../../ui/layout/EmptyState.vue';
import VirtualList from '../../ui/layout/VirtualList.vue';
import { elapsed, elapsedWidth, timeOfDay } from '../../ui/time';
import LongName from '../../ui/values/LongName.vue';
import { startOfEarlierPage } from './earlier-page';
import { useLogs } from './logs-store';
import { mentionFinder, type SourceMention } from './source-mentions';
import TerminalText from './TerminalText.vue';

const PAGE = 500;

/** `idle` says that the current story is not what the window is about. */
const props = defineProps<{ idle?: boolean }>();
const bus = useBus();
const actions = useActions();
const stories = useStories();
const selection = useSelection();
const logs = useLogs();
const sources = useSources();
const workspace = useWorkspace();
const findMentions = computed(() => mentionFinder(workspace.info?.root ?? ''));
const list = ref<{ scrollTo(index: number, align: 'center' | 'end'): void } | null>(null);
/** Where the page starts, once the user has left the tail. New lines then wait. */
const after = ref<number>();

const source = computed(() =>
  stories.id === null || props.idle
    ? null
    : { story: stories.id, lane: logs.lane || undefined, text: logs.text || undefined },
);
const { data, refresh } = useQuery(
  'story.logs',
  () =>
    source.value && { ...source.value, limit: PAGE, after: after.value, around: selection.logsAround?.seq },
  (changes) => changes.logs.includes(stories.id ?? '') && following.value,
);
const lines = computed(() => data.value?.lines ?? []);
const isBlank = computed(
  () => lines.value.length === 0 && !logs.text && !logs.lane && !data.value?.dropped.length,
);
const following = computed(() => after.value === undefined && !selection.logsAround);
const marked = computed(() =>
  selection.logsAround
    ? (lines.value.find(({ time }) => time >= (selection.logsAround?.time ?? 0)) ?? lines.value.at(-1))
    : undefined,
);

watch([() => stories.id, () => logs.text, () => logs.lane, () => selection.logsAround], () => {
  after.value = undefined;
});
watch(
  () => stories.remakes,
  () => {
    showLatest();
    void refresh();
  },
);
watch(lines, async (current) => {
  await nextTick();
  if (marked.value) list.value?.scrollTo(current.indexOf(marked.value), 'center');
  else follow();
});

function follow(): void {
  if (following.value && lines.value.length > 0) list.value?.scrollTo(lines.value.length - 1, 'end');
}

function hold({ deltaY, currentTarget }: WheelEvent): void {
  if (deltaY < 0 && following.value && (currentTarget as HTMLElement).scrollTop > 0)
    after.value = (lines.value[0]?.id ?? 1) - 1;
}

async function showEarlier(): Promise<void> {
  const asked = source.value;
  if (!asked) return;
  const start = await startOfEarlierPage(
    lines.value[0]?.id ?? 0,
    PAGE,
    async (id) => (await bus.call('story.logs', { ...asked, after: id, limit: 1 })).lines[0]?.id,
  );
  if (asked === source.value) after.value = start;
}

async function open(lane: string, mention: SourceMention, inOwnEditor: boolean): Promise<void> {
  const module = stories.current?.instances.find((instance) => instance.lane === lane)?.url;
  const place = { ...mention, ...(await bus.call('file.locate', { file: mention.file, module })) };
  await (inOwnEditor ? sources.openInOwnEditor(place) : sources.open(place));
}

function showLatest(): void {
  after.value = undefined;
  selection.logsAround = null;
}
</script>

<template>
  <section class="pane" :class="{ blank: isBlank }" aria-label="Logs">
    <div class="bar">
      <slot />
      <p class="soft grow clip">{{ isBlank ? 'Nothing yet.' : '' }}</p>
      <TextButton v-if="data?.earlier" class="quiet small" label="Earlier" :run="showEarlier" />
      <TextButton
        v-if="!following && lines.length === PAGE"
        class="quiet small"
        label="Later"
        @click="after = lines.at(-1)?.id"
      />
      <TextButton v-if="!following" class="small" label="Show latest" @click="showLatest" />
      <select v-model="logs.lane" class="field soft" style="flex: 0 1 120px" aria-label="Logs of">
        <option value="">All instances</option>
        <option v-for="{ lane } in stories.current?.instances" :key="lane" :value="lane">{{ lane }}</option>
      </select>
      <FilterField v-model="logs.text" style="flex: 0 1 160px" label="Filter logs" />
    </div>
    <p v-for="{ lane, lines: dropped } in data?.dropped.slice(0, 3)" :key="lane" class="banner amber">
      {{ plural(dropped, 'line') }} from {{ lane }} went past the limit and
      {{ dropped === 1 ? 'was' : 'were' }} dropped (limits.logBytes).
    </p>
    <VirtualList
      v-if="lines.length > 0"
      ref="list"
      v-slot="{ item }"
      label="Log lines"
      :style="{
        '--time': `${elapsedWidth((lines.at(-1)?.time ?? 0) - (stories.current?.startedAt ?? Infinity))}px`,
      }"
      :items="lines"
      :row-height="19"
      measured
      @wheel.passive="hold"
      @resize="follow"
    >
      <div class="log mono" :class="[item.stream, { marked: item === marked }]">
        <span class="soft at" :title="timeOfDay(item.time)">{{
          elapsed(item.time - (stories.current?.startedAt ?? item.time))
        }}</span>
        <LongName class="soft" :title="item.lane" :name="item.lane" />
        <span class="wrap words"
          ><span v-if="item.stream !== 'stdout'" class="unseen" style="user-select: none"
            >{{ item.stream }}: </span
          ><TerminalText
            :line="item.text"
            :find-mentions="findMentions"
            @open="
              (mention, inOwnEditor) =>
                actions.run({ id: 'open source', run: () => open(item.lane, mention, inOwnEditor) })
            "
        /></span>
      </div>
    </VirtualList>
    <EmptyState v-else-if="!isBlank" text="No line matches." />
  </section>
</template>

<style scoped>
.log {
  display: grid;
  grid-template-columns: var(--time) 112px minmax(0, 1fr);
  gap: 10px;
  min-height: 19px;
  padding: 1px 10px 1px 0;
}

.at {
  text-align: right;
}

.stderr .words {
  color: var(--red);
}

.host .words {
  color: var(--violet);
}

.marked {
  background: var(--bg-selected);
}
</style>
