<script setup lang="ts">
import { computed } from 'vue';
import DebugBanners from '../panels/debugging/DebugBanners.vue';
import EditorPane from '../panels/editor/EditorPane.vue';
import RecordingBanner from '../panels/scenarios/editing/RecordingBanner.vue';
import ScenarioPane from '../panels/scenarios/ScenarioPane.vue';
import { useScenarios } from '../panels/scenarios/scenarios-store';
import StagePane from '../panels/stage/StagePane.vue';
import StoryPane from '../panels/stories/StoryPane.vue';
import TimelinePane from '../panels/timeline/TimelinePane.vue';
import { useNavigation } from '../state/navigation-store';

const navigation = useNavigation();
const scenarios = useScenarios();

const showsStory = computed(() =>
  navigation.screen === 'scenarios'
    ? scenarios.showsRun && !navigation.editingScenario
    : navigation.screen === 'story',
);
</script>

<template>
  <div class="pane" style="position: relative">
    <EditorPane v-if="navigation.screen === 'manifests'" />
    <ScenarioPane v-else-if="navigation.screen === 'scenarios'">
      <template #editor><EditorPane /></template>
    </ScenarioPane>
    <StoryPane :is-visible="showsStory">
      <template #banners="{ story }"><RecordingBanner /><DebugBanners :story="story" /></template>
      <template #stage="{ story }"><StagePane :story="story" /></template>
      <template #timeline="{ story }"><TimelinePane :story="story" /></template>
    </StoryPane>
  </div>
</template>
