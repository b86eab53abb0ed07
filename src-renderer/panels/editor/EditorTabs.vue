<script setup lang="ts">
import { X } from '@lucide/vue';
import { onMounted, onUnmounted, ref, watch } from 'vue';
import IconButton from '../../controls/IconButton.vue';
import { useActions } from '../../state/actions-store';
import { useDialogs } from '../../state/dialogs-store';
import { isDirty, tabTitle, type Tab } from '../../state/file-tab';
import { useOpenFiles } from '../../state/open-files-store';
import CloseTabDialog from './CloseTabDialog.vue';

const dialogs = useDialogs();
const actions = useActions();
const openFiles = useOpenFiles();
const list = ref<HTMLElement | null>(null);

function showActive(): void {
  list.value?.querySelector('.active')?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
}

// The list narrows when a file's own buttons appear beside it.
const observer = new ResizeObserver(showActive);
onMounted(() => list.value && observer.observe(list.value));
onUnmounted(() => observer.disconnect());
watch(() => openFiles.active, showActive, { flush: 'post' });

function close(tab: Tab): void {
  if (isDirty(tab)) dialogs.show(CloseTabDialog, { tab });
  else void actions.run({ id: `close ${tab.file}`, run: () => openFiles.discard(tab) });
}
</script>

<template>
  <ul ref="list" class="open-files" aria-label="Open files">
    <li v-for="tab in openFiles.tabs" :key="tab.file" :class="{ active: tab === openFiles.active }">
      <button
        type="button"
        class="across name"
        :aria-current="tab === openFiles.active"
        :title="tab.file"
        @click="openFiles.open(tab.file)"
        @auxclick="close(tab)"
      >
        <span class="clip">{{ tabTitle(tab.file) }}</span>
        <span v-if="isDirty(tab)" class="unsaved" role="img" aria-label="unsaved" />
      </button>
      <IconButton class="small" :icon="X" :label="`Close ${tabTitle(tab.file)}`" @click="close(tab)" />
    </li>
  </ul>
</template>

<style scoped>
.open-files {
  display: flex;
  flex: 1;
  align-self: stretch;
  margin: 0 0 -1px -8px;
  overflow-x: auto;
}

.open-files::-webkit-scrollbar {
  height: 0;
}

li {
  display: flex;
  flex: none;
  align-items: center;
  padding-right: 4px;
  border-right: 1px solid var(--border);
  color: var(--text-soft);
}

.active {
  background: var(--bg);
  box-shadow: inset 0 2px var(--accent);
  color: var(--text);
}

.name {
  max-width: 220px;
  height: 100%;
  padding: 0 2px 0 12px;
}

.unsaved {
  flex: none;
  width: 7px;
  height: 7px;
  border-radius: 50%;
  background: var(--amber);
}
</style>
