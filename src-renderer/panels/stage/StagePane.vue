<script setup lang="ts">
import { History } from '@lucide/vue';
import type { StoryDescription } from '@protocol';
import { computed } from 'vue';
import { useSelection } from '../../state/selection-store';
import StageFloor from './StageFloor.vue';

const props = defineProps<{ story: StoryDescription }>();
const selection = useSelection();

/** A trace's own banner says what moment this is, and the Stage needs the room. */
const isOnFailure = computed(
  () => props.story.readOnly && props.story.failure && selection.current?.until === props.story.failure.until,
);
const moment = computed(() => {
  const { seq, step } = selection.current ?? {};
  return step === undefined ? `event ${seq}` : `step ${step + 1}`;
});
</script>

<!-- The present stays in the document while the past is shown, so that its pages are as they were left. -->
<template>
  <section class="pane" style="position: relative" aria-label="Stage">
    <template v-if="selection.at !== undefined">
      <div v-if="!isOnFailure" class="banner violet" role="status">
        <History />
        <span class="grow">Looking back at {{ moment }}. The Stage is read-only.</span>
        <button type="button" class="btn small" @click="selection.clear()">Back to now</button>
      </div>
      <StageFloor :key="story.id" :story="story" :at="selection.at" />
    </template>
    <StageFloor :key="story.id" :class="{ 'set-aside': selection.at !== undefined }" :story="story" />
  </section>
</template>
