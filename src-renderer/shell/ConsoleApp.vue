<script setup lang="ts">
import { FolderX } from '@lucide/vue';
import { useBus } from '../bus/bus-store';
import TextButton from '../controls/TextButton.vue';
import { useWorkspace } from '../state/workspace-store';
import EmptyState from '../ui/layout/EmptyState.vue';
import { ignoreRepeatedPresses } from '../ui/single-press';
import ConsoleLayout from './ConsoleLayout.vue';
import ToastList from './ToastList.vue';

const bus = useBus();
const workspace = useWorkspace();
const desktop = window.storyscope;

const retry = (): void => (desktop ? desktop.retry() : location.reload());

ignoreRepeatedPresses();

// Pasting the link into a tab that is already here changes only the fragment.
window.addEventListener('hashchange', () => location.reload());
</script>

<template>
  <main v-if="bus.state === 'refused'" class="pane">
    <EmptyState :icon="FolderX" title="This workspace cannot be opened" :text="bus.refusal" role="alert">
      <TextButton class="primary" label="Retry" @click="retry" />
      <template v-if="desktop">
        <TextButton label="Open another folder…" @click="desktop.openFolder(null)" />
        <TextButton label="Open the example" @click="desktop.openExample()" />
      </template>
    </EmptyState>
  </main>
  <ConsoleLayout v-else-if="workspace.info" />
  <main v-else class="pane">
    <EmptyState :text="bus.state === 'lost' ? 'Waiting for the host…' : 'Opening the workspace…'" />
  </main>
  <ToastList />
</template>
