<script setup lang="ts">
import { computed } from 'vue';
import LogsPane from '../panels/logs/LogsPane.vue';
import ProblemsPane from '../panels/problems/ProblemsPane.vue';
import { useScenarios } from '../panels/scenarios/scenarios-store';
import { useNavigation } from '../state/navigation-store';
import { useWorkspace } from '../state/workspace-store';
import TabBar from '../ui/layout/TabBar.vue';

const navigation = useNavigation();
const workspace = useWorkspace();
const scenarios = useScenarios();
const idle = computed(() => navigation.screen === 'scenarios' && !scenarios.showsRun);
</script>

<template>
  <component
    :is="navigation.drawer === 'logs' ? LogsPane : ProblemsPane"
    v-bind="navigation.drawer === 'logs' ? { idle } : {}"
  >
    <TabBar
      :model-value="navigation.drawer"
      label="Output"
      :tabs="{ logs: 'Logs', problems: 'Problems' }"
      :counts="{ problems: workspace.problems.length }"
      :count-tone="workspace.hasErrors ? 'red' : 'amber'"
      @update:model-value="navigation.go({ drawer: $event })"
    />
  </component>
</template>
