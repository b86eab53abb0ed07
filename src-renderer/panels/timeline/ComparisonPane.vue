<script setup lang="ts">
import { describeIgnored } from '@common/text/ignored-values';
import { plural } from '@common/text/words';
import { ChevronDown, ChevronUp, X } from '@lucide/vue';
import { computed, nextTick, ref, watch } from 'vue';
import { useQuery } from '../../bus/use-query';
import IconButton from '../../controls/IconButton.vue';
import TextButton from '../../controls/TextButton.vue';
import { useComparison, type Compared } from '../../state/comparison-store';
import { useStories } from '../../state/stories-store';
import FailureNote from '../../ui/status/FailureNote.vue';
import ComparedSide from './ComparedSide.vue';
import { useRowWindow } from './use-row-window';

const LINE_HEIGHT = 26;
const PAGE = 200;
const PAGE_STEP = 50;
const MOST_IDS = 20;

const props = defineProps<{ compared: Compared }>();
const comparison = useComparison();
const stories = useStories();
const scroller = ref<HTMLElement | null>(null);
const total = ref(0);
const place = ref<number>();
const { contentHeight, range, isInRange, visibleRows, topOf, show, onScroll } = useRowWindow(
  scroller,
  total,
  LINE_HEIGHT,
  LINE_HEIGHT,
);

const { data, error } = useQuery('story.compare', () => ({
  ...props.compared,
  offset: Math.max(0, (Math.floor(range.value[0] / PAGE_STEP) - 1) * PAGE_STEP),
  limit: PAGE,
}));
const loaded = computed(() =>
  (data.value?.lines ?? []).map((line, position) => ({ line, index: (data.value?.offset ?? 0) + position })),
);
const drawn = computed(() => loaded.value.filter(isInRange));
const differing = computed(() => data.value?.differing ?? []);
const next = computed(() => differing.value.find((index) => index > (place.value ?? -1)));
const previous = computed(() => differing.value.filter((index) => index < (place.value ?? 0)).at(-1));
const hasGrown = computed(() =>
  (['a', 'b'] as const).some((side) =>
    stories.list.some(({ id, events }) => id === props.compared[side] && events > props.compared.until[side]),
  ),
);
const summary = computed(() => {
  if (!data.value) return error.value ? '' : 'Comparing…';
  const nth = differing.value.indexOf(place.value ?? -1) + 1;
  if (data.value.differences === 0) return 'The two agree.';
  return nth > 0
    ? `Difference ${nth} of ${data.value.differences.toLocaleString('en-US')}`
    : plural(data.value.differences, 'difference');
});
const ignored = computed(() => (data.value ? describeIgnored(data.value.ignored) : ''));
const ignoredInFull = computed(() =>
  [
    ignored.value,
    ...(data.value?.generated ?? []).slice(0, MOST_IDS).map(({ a, b }) => `${a} and ${b}`),
  ].join('\n'),
);

/** A difference is shown with some of what follows it. */
function goTo(index: number | undefined, context = Math.floor(visibleRows.value / 2)): void {
  if (index === undefined || index < 0 || index >= total.value) return;
  place.value = index;
  show(Math.min(total.value - 1, index + context));
  show(Math.max(0, index - Math.min(context, 2)));
}

watch(data, async (page, before) => {
  total.value = page?.total ?? 0;
  await nextTick();
  if (!before) goTo(page?.differing[0]);
});
watch(
  () => loaded.value.find(({ index }) => index === place.value)?.line,
  (line) => line && comparison.select(line),
);
</script>

<template>
  <div class="bar">
    <span class="strong numeric" role="status" style="padding-left: 2px; white-space: nowrap">{{
      summary
    }}</span>
    <template v-if="differing.length > 0">
      <IconButton
        :icon="ChevronUp"
        label="Previous difference"
        :disabled="previous === undefined"
        @click="goTo(previous)"
      />
      <IconButton
        :icon="ChevronDown"
        label="Next difference"
        :disabled="next === undefined"
        @click="goTo(next)"
      />
    </template>
    <span class="soft grow clip" :title="ignoredInFull">{{ ignored }}</span>
    <TextButton
      v-if="hasGrown"
      class="small"
      label="Compare again"
      :run="() => comparison.start(compared.a, compared.b)"
    />
    <TextButton class="quiet small" :icon="X" label="Stop comparing" @click="comparison.end()" />
  </div>
  <FailureNote v-if="error" :failure="error" style="margin: 10px" />
  <div
    v-show="!error"
    ref="scroller"
    class="scroll row-grid"
    role="grid"
    aria-label="Comparison"
    tabindex="0"
    :aria-rowcount="total + 1"
    :aria-activedescendant="drawn.some(({ index }) => index === place) ? `compared-${place}` : undefined"
    :style="{ '--line': `${LINE_HEIGHT}px` }"
    @scroll="onScroll"
    @keydown.down.prevent="goTo((place ?? -1) + 1, 0)"
    @keydown.up.prevent="goTo((place ?? 1) - 1, 0)"
    @keydown.esc="comparison.end()"
  >
    <div class="pair names" role="row" aria-rowindex="1">
      <div v-for="name in [compared.a, compared.b]" :key="name" class="clip strong" role="columnheader">
        {{ name }}
      </div>
    </div>
    <div role="rowgroup" :style="{ height: `${contentHeight}px` }">
      <div
        v-for="{ line, index } in drawn"
        :id="`compared-${index}`"
        :key="index"
        class="pair"
        :class="{ differs: line.difference }"
        role="row"
        :aria-rowindex="index + 2"
        :aria-selected="index === place"
        :style="{ top: `${topOf(index)}px` }"
        @click="place = index"
      >
        <ComparedSide :line="line" of="a" />
        <ComparedSide :line="line" of="b" />
      </div>
    </div>
  </div>
</template>

<style scoped>
.pair {
  display: grid;
  grid-template-columns: repeat(2, minmax(0, 1fr));
  width: 100%;
  height: var(--line);
  border-left: 3px solid transparent;
}

.pair:hover {
  background: var(--bg-side);
}

.differs {
  border-color: var(--lane-0);
}

.pair[aria-selected='true'] {
  border-color: var(--accent);
  background: var(--bg-selected);
}

.pair.names {
  background: var(--bg-side);
  box-shadow: 0 1px var(--border);
  line-height: var(--line);
}

.names > * {
  padding: 0 10px;
}
</style>
