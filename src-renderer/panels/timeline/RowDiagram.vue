<script setup lang="ts">
import { lifeAt } from '@common/instances';
import type { TimelineRow } from '@protocol';
import { computed } from 'vue';
import { CONSOLE_WIDTH, lifelinesAt, ROW_HEIGHT, stoppedAt, type LaneLayout } from './lanes';
import RowMark from './RowMark.vue';
import { barsAt, SPAN_STEP, SPAN_WIDTH, type PlacedSpan } from './spans';

const MIDDLE = ROW_HEIGHT / 2;
/** The length of an arrow that never arrived. */
const STUB = 36;

const props = defineProps<{ row: TimelineRow; nextSeq: number; layout: LaneLayout; spans: PlacedSpan[] }>();

const guides = computed(() =>
  [...props.layout.lanes.values()].map(({ x }) => `M${x} 0V${ROW_HEIGHT}`).join(''),
);
const stopped = computed(() => stoppedAt(props.row, props.nextSeq, props.layout));
const lifelines = computed(() => lifelinesAt(props.row, props.layout, stopped.value));
const target = computed(() => props.layout.lanes.get(props.row.lane ?? ''));
const source = computed(() =>
  props.row.from === '' ? CONSOLE_WIDTH / 2 : props.layout.lanes.get(props.row.from ?? '')?.x,
);
const bars = computed(() =>
  barsAt(props.spans, props.row.seq, props.nextSeq).flatMap((bar) => {
    const lane = props.layout.lanes.get(bar.lane);
    const life = lane && lifeAt(lane.instance, bar.from);
    const color = bar.failed ? 'var(--red)' : life && props.layout.colorOf(life.url);
    return lane ? [{ ...bar, x: lane.x + bar.level * SPAN_STEP, color }] : [];
  }),
);
const ownBar = computed(() => bars.value.find(({ from }) => from === props.row.seq));
const refused = computed(() => props.row.mark === 'rejected');
const direction = computed(() =>
  props.row.lane === props.row.from ? 0 : Math.sign((target.value?.x ?? Infinity) - (source.value ?? 0)),
);

// A refused intent stops short of its lane, whose lifeline goes on untouched.
const markX = computed(() => {
  if (!refused.value) return props.row.lane === '' ? CONSOLE_WIDTH / 2 : (ownBar.value?.x ?? target.value?.x);
  return target.value ? target.value.x - direction.value * 18 : (source.value ?? 0) + STUB;
});
const color = computed(() => {
  if (props.row.race?.kind === 'overwrote') return 'var(--amber)';
  const life = target.value && lifeAt(target.value.instance, props.row.seq);
  return life ? props.layout.colorOf(life.url) : undefined;
});
const arrow = computed(() => {
  if (source.value === undefined || markX.value === undefined || direction.value === 0) return '';
  const tip = markX.value - direction.value * 9;
  const back = -direction.value * 5;
  const head = refused.value ? '' : `m${back} -3.5L${tip} ${MIDDLE}l${back} 3.5`;
  return `M${source.value + direction.value * 1.5} ${MIDDLE}H${tip}${head}`;
});
const repeats = computed(() => (props.row.mark === 'reused' ? /×\d+/.exec(props.row.label)?.[0] : undefined));
</script>

<template>
  <svg :width="layout.width" :height="ROW_HEIGHT" fill="none" aria-hidden="true">
    <path :d="guides" stroke="var(--border-strong)" stroke-dasharray="1 4" />
    <path :d="`M${CONSOLE_WIDTH / 2} 0V${ROW_HEIGHT}`" stroke="var(--border-strong)" stroke-width="1.5" />
    <path
      v-if="row.kind === 'story'"
      :d="`M8 ${MIDDLE}H${layout.width - 8}`"
      stroke="var(--border-strong)"
      stroke-dasharray="5 4"
    />
    <path
      v-for="[key, line] in lifelines"
      :key="key"
      :d="line.path"
      :stroke="line.color"
      :stroke-dasharray="line.dashed ? '4.5 3' : undefined"
      stroke-width="3"
    />
    <rect
      v-for="bar in bars"
      :key="bar.from"
      class="span"
      :data-level="bar.level"
      :x="bar.x - SPAN_WIDTH / 2"
      :y="bar.top"
      :width="SPAN_WIDTH"
      :height="bar.bottom - bar.top"
      rx="2"
      :style="{ color: bar.color }"
    />
    <path
      v-if="arrow"
      :d="arrow"
      :stroke="refused ? 'var(--red)' : 'var(--text-soft)'"
      stroke-width="1.2"
      :stroke-dasharray="refused ? '4 3' : undefined"
      stroke-linejoin="round"
    />
    <g
      v-for="[life, x] in stopped"
      :key="x"
      class="stopped"
      :transform="`translate(${x} ${MIDDLE})`"
      :style="{ color: layout.colorOf(life.url) }"
    >
      <RowMark mark="stopped" />
    </g>
    <g v-if="markX !== undefined" :transform="`translate(${markX} ${MIDDLE})`" :style="{ color }">
      <RowMark :mark="row.race?.kind === 'overwrote' ? 'overwrote' : row.mark" />
      <text
        v-if="repeats"
        :x="direction * 10"
        y="4"
        :text-anchor="direction < 0 ? 'end' : 'start'"
        fill="currentColor"
        font-size="11"
        font-weight="650"
      >
        {{ repeats }}
      </text>
    </g>
  </svg>
</template>

<style scoped>
.span {
  fill: color-mix(in srgb, currentcolor 22%, var(--bg));
  stroke: currentcolor;
}
</style>
