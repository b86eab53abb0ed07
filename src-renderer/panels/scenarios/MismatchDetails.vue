<script setup lang="ts">
import { nearestLine, type Wrong } from '@common/diff/mismatch-view';
import type { MarkedLine } from '@protocol';
import { computed } from 'vue';
import JsonTree from '../../ui/JsonTree.vue';
import { visible } from '../../ui/text';
import ValueChanges from '../../ui/ValueChanges.vue';
import ViewLines from './ViewLines.vue';

const props = defineProps<{ wrong: Wrong }>();
const nearMiss = computed((): MarkedLine[] | undefined => {
  const text = nearestLine(props.wrong);
  const { expected, lines } = props.wrong;
  if (text === undefined || typeof expected !== 'string' || lines) return undefined;
  return [
    { mark: 'removed', kind: 'line', text: expected },
    { mark: 'added', kind: 'line', text },
  ];
});
const isMarked = computed(() => Boolean(nearMiss.value ?? props.wrong.changes?.length));
</script>

<template>
  <p class="note red">{{ visible(wrong.message) }}</p>
  <ViewLines v-if="wrong.lines" :lines="wrong.lines" label="Differences" />
  <ViewLines v-else-if="nearMiss" :lines="nearMiss" label="Differences" />
  <div v-else-if="wrong.changes?.length" class="stack" role="group" aria-label="Differences">
    <p class="soft">From <del>what was expected</del> to <ins>what came</ins>:</p>
    <ValueChanges :changes="wrong.changes" />
  </div>
  <component :is="isMarked ? 'details' : 'div'" v-if="!wrong.lines && wrong.expected !== undefined">
    <summary v-if="isMarked" class="soft">Both values, whole</summary>
    <div
      v-for="[label, value] in [
        ['Expected', wrong.expected],
        ['Actual', wrong.actual],
      ] as const"
      :key="label"
      class="value"
      role="group"
      :aria-label="label"
    >
      <h3 class="caption">{{ label }}</h3>
      <JsonTree v-if="value !== undefined" :value="value" />
      <span v-else class="soft">nothing</span>
    </div>
  </component>
</template>

<style scoped>
.value:not(:first-child) {
  margin-top: 6px;
}
</style>
