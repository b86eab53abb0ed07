<script setup lang="ts">
import BreakpointsButton from '../panels/debugging/BreakpointsButton.vue';
import DebugBanners from '../panels/debugging/DebugBanners.vue';
import NewModuleDialog from '../panels/modules/NewModuleDialog.vue';
import RecordDialog from '../panels/scenarios/RecordDialog.vue';
import RecordingBanner from '../panels/scenarios/RecordingBanner.vue';
import StagePane from '../panels/stage/StagePane.vue';
import StoryPane from '../panels/stories/StoryPane.vue';
import TimelinePane from '../panels/timeline/TimelinePane.vue';
import { useDialogs } from '../state/dialogs-store';

defineProps<{ isVisible: boolean }>();
const dialogs = useDialogs();
</script>

<template>
  <StoryPane
    :is-visible="isVisible"
    @new-module="dialogs.show(NewModuleDialog)"
    @record="dialogs.show(RecordDialog, { story: $event })"
  >
    <template #tools="{ story }"><BreakpointsButton v-if="!story.readOnly" /></template>
    <template #banners="{ story }"><RecordingBanner /><DebugBanners :story="story" /></template>
    <template #stage="{ story }"><StagePane :story="story" /></template>
    <template #timeline="{ story }"><TimelinePane :story="story" /></template>
  </StoryPane>
</template>
