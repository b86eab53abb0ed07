<script setup lang="ts">
import IntentComposer from '../composer/IntentComposer.vue';
import InspectorPane from '../inspector/InspectorPane.vue';
import ScenarioSteps from '../scenarios/ScenarioSteps.vue';
import TabBar from '../ui/TabBar.vue';
import { useShell } from './shell-store';

const shell = useShell();
</script>

<template>
  <div class="pane">
    <div class="bar">
      <TabBar
        v-model="shell.side"
        label="Side panel"
        :tabs="[
          { id: 'compose', title: shell.view === 'scenarios' ? 'Steps' : 'Compose' },
          { id: 'inspect', title: 'Inspect' },
        ]"
      />
    </div>
    <InspectorPane v-if="shell.side === 'inspect'" />
    <ScenarioSteps v-else-if="shell.view === 'scenarios'" />
    <IntentComposer v-else />
  </div>
</template>
