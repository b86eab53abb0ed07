<script setup lang="ts">
import { MousePointerClick } from '@lucide/vue';
import { computed } from 'vue';
import { useQuery } from '../bus/use-query';
import { useStories } from '../stories/stories-store';
import { useTimeline } from '../timeline/timeline-store';
import EmptyState from '../ui/EmptyState.vue';
import EventInspector from './EventInspector.vue';
import InstanceInspector from './InstanceInspector.vue';

const stories = useStories();
const timeline = useTimeline();

// An event never changes once it has its result.
const { data: inspection } = useQuery(
  'story.inspect',
  () =>
    stories.id !== null && timeline.selection?.seq !== undefined
      ? { story: stories.id, seq: timeline.selection.seq }
      : null,
  (changes): boolean => stories.concerns(changes) && inspection.value?.row.pending !== false,
);
const instance = computed(() =>
  stories.current?.instances.find(({ lane }) => lane === timeline.selection?.lane),
);
</script>

<template>
  <section class="pane" aria-label="Inspector">
    <div v-if="stories.current && (instance || inspection)" class="scroll">
      <InstanceInspector v-if="instance" :story="stories.current" :instance="instance" />
      <EventInspector
        v-else-if="inspection"
        :key="inspection.row.seq"
        :story="stories.current"
        :inspection="inspection"
      />
    </div>
    <EmptyState
      v-else-if="!timeline.selection"
      :icon="MousePointerClick"
      text="Select a row of the timeline, or the head of a lane, to see it in full."
    />
  </section>
</template>
