<script setup lang="ts">
import { Play, Waypoints } from '@lucide/vue';
import TextButton from '../../controls/TextButton.vue';
import { useWorkspace } from '../../state/workspace-store';
import EmptyState from '../../ui/layout/EmptyState.vue';

const workspace = useWorkspace();
</script>

<template>
  <EmptyState
    v-if="workspace.info && workspace.entries.length === 0"
    :icon="Waypoints"
    title="Start with a module"
    text="A story is made of modules, and this folder has none yet. A new one runs as it is."
  >
    <TextButton class="primary large" command="new-module" />
  </EmptyState>
  <EmptyState
    v-else
    :icon="Waypoints"
    title="Nothing has happened yet"
    text="Send an intent, and Storyscope finds a module for it, launches it and draws its lifeline here. Send another under the same name to see it reused."
  >
    <TextButton v-if="workspace.info?.tour" class="primary large" :icon="Play" command="tour" />
    <TextButton class="large" command="compose" />
  </EmptyState>
</template>
