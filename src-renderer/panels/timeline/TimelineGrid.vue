<script setup lang="ts">
import type { StoryDescription } from '@protocol';
import { computed, nextTick, onMounted, ref, watch } from 'vue';
import { useActions } from '../../state/actions-store';
import { useSelection } from '../../state/selection-store';
import { elapsed, elapsedWidth, timeOfDay } from '../../ui/time';
import LaneHead from './LaneHead.vue';
import { CONSOLE_WIDTH, layOutLanes, ROW_HEIGHT } from './lanes';
import RowDiagram from './RowDiagram.vue';
import RowSummary from './RowSummary.vue';
import { placeSpans } from './spans';
import { useTimeline } from './timeline-store';
import { useRowWindow } from './use-row-window';

const HEADER_HEIGHT = 58;

const props = defineProps<{ story: StoryDescription }>();
const actions = useActions();
const selection = useSelection();
const timeline = useTimeline();
const scroller = ref<HTMLElement | null>(null);
const total = computed(() => timeline.page?.total ?? 0);
const {
  contentHeight,
  width,
  height,
  range,
  visibleRows,
  atEnd,
  topOf,
  isInRange,
  isInSight,
  show,
  onScroll,
} = useRowWindow(scroller, total, ROW_HEIGHT, HEADER_HEIGHT);

const timeWidth = computed(
  () => 4 + elapsedWidth((timeline.page?.rows.at(-1)?.time ?? 0) - (props.story.startedAt ?? 0)),
);
// The words keep about half the width; lanes that do not fit the rest scroll beneath them.
const leastWordsWidth = computed(() => Math.round(Math.max(260, Math.min(480, width.value * 0.46))));
const layout = computed(() =>
  layOutLanes(
    props.story,
    width.value - timeWidth.value - Math.max(leastWordsWidth.value, width.value * 0.58),
  ),
);
const wordsWidth = computed(() =>
  Math.max(leastWordsWidth.value, width.value - timeWidth.value - layout.value.width),
);

const loaded = computed(() =>
  (timeline.page?.rows ?? []).map((row, position, rows) => ({
    row,
    // Under a filter, the next row that is shown says nothing of what came between.
    nextSeq: timeline.filtered ? row.seq + 1 : (rows[position + 1]?.seq ?? Infinity),
    index: (timeline.page?.offset ?? 0) + position,
  })),
);
const spans = computed(() => placeSpans(timeline.page?.spans ?? []));
const drawn = computed(() => loaded.value.filter(isInRange));
const selected = computed(() => loaded.value.find(({ row }) => row.seq === selection.current?.seq));
/** While a scenario's step is in view, what came after it recedes. */
const stepEnd = computed(() =>
  selection.current?.step === undefined ? Infinity : (selection.at ?? Infinity),
);
const thenByLane = computed(() => {
  const instances = stepEnd.value < Infinity ? selection.storyThen?.instances : undefined;
  return new Map(instances?.map((instance) => [instance.lane, instance]));
});

let lastTop = 0;
function scrolled(): void {
  onScroll();
  const top = scroller.value?.scrollTop ?? 0;
  if (top < lastTop && !atEnd.value) selection.following = false;
  lastTop = top;
}

async function follow(): Promise<void> {
  await nextTick();
  if (!selection.following || total.value === 0) return;
  show(total.value - 1);
  lastTop = scroller.value?.scrollTop ?? 0;
}

function showRow(index: number): void {
  show(index);
  if (!atEnd.value) selection.following = false;
}

function showLane(lane: string | null | undefined): void {
  const x = layout.value.lanes.get(lane ?? '')?.x;
  if (x === undefined || !scroller.value) return;
  const room = width.value - timeWidth.value - wordsWidth.value;
  const half = layout.value.laneWidth / 2;
  scroller.value.scrollLeft = Math.min(Math.max(scroller.value.scrollLeft, x + half - room), x - half);
}

function onKey(event: KeyboardEvent): void {
  const from = selected.value?.index;
  const step = (by: number): number => {
    if (from !== undefined) return from + by;
    return by > 0 ? range.value[0] : range.value[1] - 1;
  };
  const moves: Record<string, number> = {
    ArrowDown: step(1),
    ArrowUp: step(-1),
    PageDown: step(visibleRows.value),
    PageUp: step(-visibleRows.value),
    Home: 0,
    End: total.value - 1,
  };
  if (event.key === 'Escape') selection.clear();
  const index = moves[event.key];
  if (index === undefined || event.target !== scroller.value) return;
  event.preventDefault();
  void actions.run({ id: 'select row', run: () => timeline.selectAt(index), repeatable: true });
}

/** When the grid loses height, the selected row stays in sight if it was. */
async function keepSelected(before: number): Promise<void> {
  const index = selected.value?.index;
  const wasInSight = index !== undefined && isInSight(index, before);
  await follow();
  if (wasInSight) showRow(index);
}

watch([total, () => selection.following], follow);
watch(height, (_now, before) => keepSelected(before));
watch(range, ([first]) => {
  timeline.top = first;
});
watch(() => selected.value?.row.lane ?? selection.current?.lane, showLane);
// With more lanes than fit, following keeps the newest row's lane visible too.
watch(
  () => (selection.following && !selection.current ? loaded.value.at(-1)?.row.lane : undefined),
  showLane,
  { flush: 'post' },
);
const isDrawn = ref(false);
timeline.scrollRequest.receive(showRow, () => isDrawn.value);
onMounted(async () => {
  const { top } = timeline;
  await follow();
  if (!selection.following) show(Math.min(total.value - 1, top + visibleRows.value));
  isDrawn.value = true;
});
</script>

<template>
  <div
    id="timeline"
    ref="scroller"
    class="scroll row-grid"
    role="grid"
    aria-label="Timeline"
    tabindex="0"
    :aria-rowcount="total + 1"
    :aria-activedescendant="selected && drawn.includes(selected) ? `row-${selected.row.seq}` : undefined"
    :style="{
      '--time': `${timeWidth}px`,
      '--words': `${wordsWidth}px`,
      '--width': `${timeWidth + layout.width + wordsWidth}px`,
    }"
    @scroll="scrolled"
    @keydown="onKey"
  >
    <div class="strip heads" role="row" aria-rowindex="1" :style="{ height: `${HEADER_HEIGHT}px` }">
      <div class="across fixed time" role="columnheader">time</div>
      <div class="across fixed console soft" role="columnheader" :style="{ width: `${CONSOLE_WIDTH}px` }">
        console
      </div>
      <div
        v-for="[lane, { instance }] in layout.lanes"
        :key="lane"
        role="columnheader"
        class="head"
        :style="{ width: `${layout.laneWidth}px` }"
      >
        <LaneHead
          :instance="thenByLane.get(lane) ?? instance"
          :paused="story.paused.includes(lane)"
          :color="layout.colorOf(instance.url)"
          :selected="selection.current?.lane === lane"
          @click="selection.select({ lane })"
        />
      </div>
      <div class="across fixed words soft" role="columnheader">what happened</div>
    </div>
    <div role="rowgroup" class="rows" :style="{ height: `${contentHeight}px` }">
      <div
        v-for="{ row, nextSeq, index } in drawn"
        :id="`row-${row.seq}`"
        :key="row.seq"
        class="strip event"
        :class="{ later: row.seq > stepEnd }"
        role="row"
        :data-kind="row.kind"
        :aria-rowindex="index + 2"
        :aria-selected="row.seq === selection.current?.seq"
        :style="{ top: `${topOf(index)}px`, height: `${ROW_HEIGHT}px` }"
        @click="selection.select({ seq: row.seq })"
      >
        <div class="across fixed time numeric" role="gridcell" :title="timeOfDay(row.time)">
          {{ elapsed(row.time - (story.startedAt ?? row.time)) }}
        </div>
        <RowDiagram :row="row" :next-seq="nextSeq" :layout="layout" :spans="spans" />
        <div class="across fixed words" role="gridcell">
          <RowSummary :row="row" :held="story.held.some(({ seq }) => seq === row.seq)" />
        </div>
      </div>
    </div>
  </div>
  <p v-if="timeline.page?.total === 0 && timeline.filtered && !timeline.page.searching" class="soft nothing">
    No row matches these filters.
  </p>
</template>

<style scoped>
.strip {
  --row-bg: var(--bg);
  display: flex;
  width: var(--width);
  background: var(--row-bg);
}

.heads {
  border-bottom: 1px solid var(--border);
}

.head {
  display: flex;
  flex: none;
  align-items: flex-end;
}

.rows {
  width: var(--width);
}

.later {
  --row-bg: var(--bg-side);
  color: var(--text-soft);
  filter: grayscale(1);
}

.event:hover {
  --row-bg: var(--bg-side);
}

.event[aria-selected='true'] {
  --row-bg: var(--bg-selected);
}

.row-grid:focus-visible .event[aria-selected='true'] .time {
  box-shadow: inset 3px 0 var(--accent);
}

.time,
.words,
.console {
  background: var(--row-bg);
}

.time {
  position: sticky;
  z-index: 1;
  left: 0;
  justify-content: flex-end;
  width: var(--time);
  padding-right: 4px;
  color: var(--text-soft);
  font-size: 11px;
}

.words {
  position: sticky;
  right: 0;
  gap: 7px;
  width: var(--words);
  margin-left: auto;
  padding: 0 10px;
  overflow: hidden;
  border-left: 1px solid var(--border);
}

.console {
  justify-content: center;
}

.heads > :not(.head) {
  align-items: flex-end;
  padding-bottom: 5px;
  font-size: 11px;
}

.nothing {
  flex: 4;
  text-align: center;
}
</style>
