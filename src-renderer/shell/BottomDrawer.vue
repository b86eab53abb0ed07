<script setup lang="ts">
import LogsPane from '../panels/logs/LogsPane.vue';
import ProblemsPane from '../panels/problems/ProblemsPane.vue';
import { useWorkspace } from '../state/workspace-store';
import TabBar from '../ui/TabBar.vue';
import { useShell } from './shell-store';

const shell = useShell();
const workspace = useWorkspace();
</script>

<template>
  <component :is="shell.drawer === 'logs' ? LogsPane : ProblemsPane">
    <TabBar
      v-model="shell.drawer"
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
