<script setup lang="ts">
import ScenarioPane from '../panels/scenarios/ScenarioPane.vue';
import EditorArea from './EditorArea.vue';
import StoryArea from './StoryArea.vue';
</script>

<template>
  <ScenarioPane>
    <template #editor><EditorArea /></template>
    <template #story><StoryArea /></template>
  </ScenarioPane>
</template>
