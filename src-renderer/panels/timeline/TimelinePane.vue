<script setup lang="ts">
import type { StoryDescription } from '@protocol';
import TimelineFilters from './TimelineFilters.vue';
import TimelineGrid from './TimelineGrid.vue';

defineProps<{ story: StoryDescription }>();
</script>

<template>
  <div class="pane">
    <TimelineFilters :story="story" />
    <TimelineGrid :key="story.id" :story="story" />
  </div>
</template>
