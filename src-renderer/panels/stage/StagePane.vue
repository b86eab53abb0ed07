<script setup lang="ts">
import { History } from '@lucide/vue';
import type { StoryDescription } from '@protocol';
import { computed, watch } from 'vue';
import TextButton from '../../controls/TextButton.vue';
import { useSelection } from '../../state/selection-store';
import { usePages } from './pages-store';
import StageFloor from './StageFloor.vue';

/** `story` is null while the Stage is hidden. It is never unmounted, because that would close its pages. */
const props = defineProps<{ story: StoryDescription | null }>();
const selection = useSelection();
const pages = usePages();

watch(
  () => props.story?.id,
  (story) => story !== undefined && pages.noteShown(story),
  { immediate: true },
);

/** A trace's own banner says what moment this is, and the Stage needs the room. */
const isOnFailure = computed(
  () =>
    props.story?.readOnly && props.story.failure && selection.current?.until === props.story.failure.until,
);
const moment = computed(() => {
  const { seq, step } = selection.current ?? {};
  return step === undefined ? `event ${seq}` : `step ${step + 1}`;
});
</script>

<template>
  <section class="pane" style="position: relative" aria-label="Stage">
    <template v-if="story && selection.at !== undefined">
      <div v-if="!isOnFailure" class="banner violet" role="status">
        <History />
        <span class="grow">Looking back at {{ moment }}. The Stage is read-only.</span>
        <TextButton class="small" label="Back to now" @click="selection.clear()" />
      </div>
      <StageFloor :key="story.id" :story="story.id" :at="selection.at" is-visible />
    </template>
    <StageFloor
      v-for="id in pages.mounted"
      :key="id"
      :story="id"
      :is-visible="id === story?.id && selection.at === undefined"
      @pages="pages.notePageCount(id, $event)"
    />
  </section>
</template>
