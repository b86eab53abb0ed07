<script setup lang="ts">
import { styledRuns } from '@common/terminal-text';
import { computed } from 'vue';
import { visible } from '../../ui/text';

const COLORS = {
  red: 'var(--red)',
  green: 'var(--green)',
  yellow: 'var(--amber)',
  blue: 'var(--blue)',
  magenta: 'var(--magenta)',
  cyan: 'var(--cyan)',
};
/** A line that changes colour more often than this is drawn plain from there on, to bound its cost. */
const MOST_RUNS = 500;

const props = defineProps<{ line: string }>();
const runs = computed(() => {
  const all = styledRuns(props.line);
  const rest = all.splice(MOST_RUNS).map(({ text }) => text);
  return rest.length > 0 ? [...all, { text: rest.join(''), color: null, bold: false }] : all;
});
</script>

<template>
  <span
    v-for="({ text, color, bold }, index) in runs"
    :key="index"
    :class="{ strong: bold }"
    :style="color && { color: COLORS[color] }"
    >{{ visible(text) }}</span
  >
</template>
