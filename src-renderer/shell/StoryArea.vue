<script setup lang="ts">
import BreakpointsButton from '../panels/debugging/BreakpointsButton.vue';
import DebugBanners from '../panels/debugging/DebugBanners.vue';
import RecordingBanner from '../panels/scenarios/RecordingBanner.vue';
import StagePane from '../panels/stage/StagePane.vue';
import StoryPane from '../panels/stories/StoryPane.vue';
import TimelinePane from '../panels/timeline/TimelinePane.vue';

defineProps<{ isVisible: boolean }>();
</script>

<template>
  <StoryPane :is-visible="isVisible">
    <template #tools="{ story }"><BreakpointsButton v-if="!story.readOnly" /></template>
    <template #banners="{ story }"><RecordingBanner /><DebugBanners :story="story" /></template>
    <template #stage="{ story }"><StagePane :story="story" /></template>
    <template #timeline="{ story }"><TimelinePane :story="story" /></template>
  </StoryPane>
</template>
