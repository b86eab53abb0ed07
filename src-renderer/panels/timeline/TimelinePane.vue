<script setup lang="ts">
import type { StoryView } from '@protocol';
import TimelineFilters from './TimelineFilters.vue';
import TimelineGrid from './TimelineGrid.vue';

defineProps<{ story: StoryView }>();
</script>

<template>
  <div class="pane">
    <TimelineFilters :story="story" />
    <TimelineGrid :key="story.id" :story="story" />
  </div>
</template>
