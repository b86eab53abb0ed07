<script setup lang="ts">
import type { StoryDescription } from '@protocol';
import { useComparison } from '../../state/comparison-store';
import ComparisonPane from './ComparisonPane.vue';
import TimelineFilters from './TimelineFilters.vue';
import TimelineGrid from './TimelineGrid.vue';

defineProps<{ story: StoryDescription }>();
const comparison = useComparison();
</script>

<template>
  <div class="pane">
    <ComparisonPane
      v-if="comparison.current"
      :key="JSON.stringify(comparison.current)"
      :compared="comparison.current"
    />
    <template v-else>
      <TimelineFilters :story="story" />
      <TimelineGrid :key="story.id" :story="story" />
    </template>
  </div>
</template>
