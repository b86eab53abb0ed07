<script setup lang="ts">
import { viewOfMismatch } from '@common/diff/mismatch-view';
import type { Mismatch } from '@protocol';
import { computed } from 'vue';
import { visible } from '../../../ui/text';
import JsonTree from '../../../ui/values/JsonTree.vue';
import ValueChanges from '../../../ui/values/ValueChanges.vue';
import ViewLines from './ViewLines.vue';

const props = defineProps<{ wrong: Mismatch }>();
const view = computed(() => viewOfMismatch(props.wrong));
const isMarked = computed(() => view.value.places.length > 0);
</script>

<template>
  <p class="note red">{{ visible(view.message) }}</p>
  <ViewLines v-if="view.lines" :lines="view.lines" label="Differences" />
  <div v-else-if="isMarked" class="stack" role="group" aria-label="Differences">
    <p class="soft">From <del>what was expected</del> to <ins>what came</ins>:</p>
    <ValueChanges :changes="view.places" />
  </div>
  <component :is="isMarked ? 'details' : 'div'" v-if="!view.lines && view.values.length > 0">
    <summary v-if="isMarked" class="soft">Both values, whole</summary>
    <div v-for="[label, value] in view.values" :key="label" class="value" role="group" :aria-label="label">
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
