<script setup lang="ts">
import IntentComposer from '../panels/composer/IntentComposer.vue';
import InspectorPane from '../panels/inspector/InspectorPane.vue';
import { useScenarios } from '../panels/scenarios/scenarios-store';
import ScenarioSteps from '../panels/scenarios/ScenarioSteps.vue';
import EmptyState from '../ui/EmptyState.vue';
import TabBar from '../ui/TabBar.vue';
import { useShell } from './shell-store';

const shell = useShell();
const scenarios = useScenarios();
</script>

<template>
  <div class="pane">
    <div class="bar">
      <TabBar
        v-model="shell.side"
        label="Side panel"
        :tabs="[
          { id: 'compose', title: shell.screen === 'scenarios' ? 'Steps' : 'Compose' },
          { id: 'inspect', title: 'Inspect' },
        ]"
      />
    </div>
    <EmptyState
      v-if="shell.side === 'inspect' && shell.screen === 'scenarios' && !scenarios.showsRun"
      text="Run the scenario, then select a row of its timeline to see it in full."
    />
    <InspectorPane v-else-if="shell.side === 'inspect'" />
    <ScenarioSteps v-else-if="shell.screen === 'scenarios'" />
    <IntentComposer v-else />
  </div>
</template>
