<script setup lang="ts">
import IntentComposer from '../panels/composer/IntentComposer.vue';
import InspectorPane from '../panels/inspector/InspectorPane.vue';
import { useScenarios } from '../panels/scenarios/scenarios-store';
import ScenarioSteps from '../panels/scenarios/steps/ScenarioSteps.vue';
import { useNavigation } from '../state/navigation-store';
import EmptyState from '../ui/layout/EmptyState.vue';
import TabBar from '../ui/layout/TabBar.vue';

const navigation = useNavigation();
const scenarios = useScenarios();
</script>

<template>
  <div class="pane">
    <div class="bar">
      <TabBar
        :model-value="navigation.side"
        label="Side panel"
        :tabs="{ compose: navigation.screen === 'scenarios' ? 'Steps' : 'Compose', inspect: 'Inspect' }"
        @update:model-value="navigation.go({ side: $event })"
      />
    </div>
    <EmptyState
      v-if="navigation.side === 'inspect' && navigation.screen === 'scenarios' && !scenarios.showsRun"
      text="Run the scenario, then select a row of its timeline to see it in full."
    />
    <InspectorPane v-else-if="navigation.side === 'inspect'" />
    <ScenarioSteps v-else-if="navigation.screen === 'scenarios'" />
    <IntentComposer v-else />
  </div>
</template>
