<script setup lang="ts">
import IntentComposer from '../composer/IntentComposer.vue';
import InspectorPane from '../inspector/InspectorPane.vue';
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
          { id: 'compose', title: 'Compose' },
          { id: 'inspect', title: 'Inspect' },
        ]"
      />
    </div>
    <IntentComposer v-if="shell.side === 'compose'" />
    <InspectorPane v-else />
  </div>
</template>
