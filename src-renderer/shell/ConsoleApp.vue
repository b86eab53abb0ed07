<script setup lang="ts">
import { FolderX } from '@lucide/vue';
import { useBus } from '../bus/bus-store';
import { useWorkspace } from '../state/workspace-store';
import EmptyState from '../ui/EmptyState.vue';
import ConsoleLayout from './ConsoleLayout.vue';
import ToastList from './ToastList.vue';

const bus = useBus();
const workspace = useWorkspace();
const desktop = window.storyscope;

// Pasting the link into a tab that is already here changes only the fragment.
window.addEventListener('hashchange', () => location.reload());
</script>

<template>
  <main v-if="bus.state === 'refused'" class="pane">
    <EmptyState :icon="FolderX" title="This workspace cannot be opened" :text="bus.refusal" role="alert">
      <template v-if="desktop" #default>
        <button type="button" class="btn primary" @click="desktop.openFolder(null)">
          Open another folder…
        </button>
        <button type="button" class="btn" @click="desktop.openExample()">Open the example</button>
      </template>
    </EmptyState>
  </main>
  <ConsoleLayout v-else-if="workspace.info" />
  <main v-else class="pane">
    <EmptyState :text="bus.state === 'lost' ? 'Waiting for the host…' : 'Opening the workspace…'" />
  </main>
  <ToastList />
</template>
