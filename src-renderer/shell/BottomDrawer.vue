<script setup lang="ts">
import LogsPane from '../panels/logs/LogsPane.vue';
import ProblemsPane from '../panels/problems/ProblemsPane.vue';
import { useNavigation } from '../state/navigation-store';
import { useWorkspace } from '../state/workspace-store';
import TabBar from '../ui/TabBar.vue';

const navigation = useNavigation();
const workspace = useWorkspace();
</script>

<template>
  <component :is="navigation.drawer === 'logs' ? LogsPane : ProblemsPane">
    <TabBar
      v-model="navigation.drawer"
      label="Output"
      :tabs="[
        { id: 'logs', title: 'Logs' },
        {
          id: 'problems',
          title: 'Problems',
          count: workspace.problems.length,
          tone: workspace.hasErrors ? 'red' : 'amber',
        },
      ]"
    />
  </component>
</template>
