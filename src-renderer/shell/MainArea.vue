<script setup lang="ts">
import { computed } from 'vue';
import EditorPane from '../panels/editor/EditorPane.vue';
import ScenarioPane from '../panels/scenarios/ScenarioPane.vue';
import { useScenarios } from '../panels/scenarios/scenarios-store';
import { useNavigation } from '../state/navigation-store';
import StoryArea from './StoryArea.vue';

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
    <StoryArea :is-visible="showsStory" />
  </div>
</template>
