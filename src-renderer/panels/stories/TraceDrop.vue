<script setup lang="ts">
import { FolderOpen } from '@lucide/vue';
import { onUnmounted, ref } from 'vue';
import { useDialogs } from '../../state/dialogs-store';
import { useTraces } from './traces';

const dialogs = useDialogs();
const traces = useTraces();
const over = ref(false);

const hasFiles = ({ dataTransfer }: DragEvent): boolean => dataTransfer?.types.includes('Files') ?? false;

function enter(event: DragEvent): void {
  if (hasFiles(event) && !dialogs.current) over.value = true;
}

function drop({ dataTransfer }: DragEvent): void {
  over.value = false;
  traces.openFiles([...(dataTransfer?.files ?? [])]);
}

window.addEventListener('dragenter', enter, true);
onUnmounted(() => window.removeEventListener('dragenter', enter, true));
</script>

<!-- It covers the window during a drag, so that neither the editor nor a module's page is given the file. -->
<template>
  <div
    v-if="over"
    class="backdrop target"
    @dragover.prevent
    @dragleave="over = false"
    @pointerdown="over = false"
    @drop.prevent="drop"
  >
    <p class="across strong" role="status"><FolderOpen />Drop a trace to open it</p>
  </div>
</template>

<style scoped>
.target {
  display: grid;
  place-items: center;
}

p {
  padding: 24px 32px;
  border: 2px dashed var(--accent);
  border-radius: 12px;
  background: var(--bg-raised);
  pointer-events: none;
}
</style>
