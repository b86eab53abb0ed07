<script setup lang="ts">
import { storeToRefs } from 'pinia';
import { computed } from 'vue';
import ActionButton from '../../controls/ActionButton.vue';
import { useOpenFiles } from '../../state/open-files-store';
import { useWorkspace } from '../../state/workspace-store';
import FilterField from '../../ui/fields/FilterField.vue';
import EmptyState from '../../ui/layout/EmptyState.vue';
import VirtualList from '../../ui/layout/VirtualList.vue';
import { SEVERITY_ORDER } from '../../ui/status/severity';
import SeverityIcon from '../../ui/status/SeverityIcon.vue';
import { matchesAll } from '../../ui/text';
import { useProblems } from './problems-store';

const workspace = useWorkspace();
const openFiles = useOpenFiles();
const { query } = storeToRefs(useProblems());

const problems = computed(() =>
  workspace.problems
    .filter(({ severity, code, message, file }) =>
      matchesAll(`${severity} ${code} ${message} ${file}`, query.value),
    )
    .sort((a, b) => SEVERITY_ORDER[a.severity] - SEVERITY_ORDER[b.severity]),
);
</script>

<template>
  <section class="pane" aria-label="Problems">
    <div class="bar">
      <slot />
      <span class="grow" />
      <FilterField v-model="query" style="flex: 0 1 160px" label="Filter problems" />
    </div>
    <VirtualList
      v-if="problems.length > 0"
      v-slot="{ item }"
      class="inset"
      label="Problems"
      :items="problems"
      :row-height="26"
    >
      <ActionButton
        class="item"
        :title="`${item.message}\n${item.remedy}`"
        :run="() => openFiles.open(item.file, item)"
      >
        <SeverityIcon :severity="item.severity" />
        <span class="grow clip">{{ item.message }}</span>
        <span class="soft clip numeric" style="max-width: 40%"
          >{{ item.file }}:{{ item.line }}:{{ item.column }}</span
        >
      </ActionButton>
    </VirtualList>
    <EmptyState v-else :text="query ? 'No problem matches.' : 'No problems in this workspace.'" />
  </section>
</template>
