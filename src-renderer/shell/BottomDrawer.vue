<script setup lang="ts">
import LogsPane from '../logs/LogsPane.vue';
import { useWorkspace } from '../modules/workspace-store';
import ProblemsPane from '../problems/ProblemsPane.vue';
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
