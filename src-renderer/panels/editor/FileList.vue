<script setup lang="ts">
import { computed } from 'vue';
import ActionButton from '../../controls/ActionButton.vue';
import { tabTitle } from '../../state/file-tab';
import { useOpenFiles } from '../../state/open-files-store';
import { useWorkspace } from '../../state/workspace-store';
import EmptyState from '../../ui/layout/EmptyState.vue';
import ListHeading from '../../ui/layout/ListHeading.vue';
import VirtualList from '../../ui/layout/VirtualList.vue';
import { SEVERITY_ORDER } from '../../ui/status/severity';
import SeverityIcon from '../../ui/status/SeverityIcon.vue';

const workspace = useWorkspace();
const openFiles = useOpenFiles();

const worst = computed(() => {
  const severities = new Map<string, 'error' | 'warning' | 'info'>();
  for (const { file, severity } of workspace.problems)
    if (SEVERITY_ORDER[severity] <= SEVERITY_ORDER[severities.get(file) ?? 'info'])
      severities.set(file, severity);
  return severities;
});
</script>

<template>
  <section class="pane" aria-label="File list">
    <ListHeading title="Files" />
    <EmptyState v-if="workspace.files.length === 0" text="No manifests yet." />
    <VirtualList
      v-else
      v-slot="{ item }"
      class="inset"
      label="Files"
      :items="workspace.files"
      :key-of="(file) => file"
      :current="openFiles.active?.file"
      :row-height="26"
    >
      <ActionButton
        class="item"
        :aria-current="item === openFiles.active?.file"
        :title="item"
        :run="() => openFiles.open(item)"
      >
        <span class="grow clip">{{ tabTitle(item) }}</span>
        <SeverityIcon v-if="worst.has(item)" :severity="worst.get(item) ?? 'info'" />
      </ActionButton>
    </VirtualList>
  </section>
</template>
