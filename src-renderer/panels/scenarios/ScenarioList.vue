<script setup lang="ts">
import { Plus } from '@lucide/vue';
import { useShell } from '../../shell/shell-store';
import EmptyState from '../../ui/EmptyState.vue';
import IconButton from '../../ui/IconButton.vue';
import ListHeading from '../../ui/ListHeading.vue';
import VirtualList from '../../ui/VirtualList.vue';
import NewScenarioDialog from './NewScenarioDialog.vue';
import RunStateIcon from './RunStateIcon.vue';
import { useScenarios } from './scenarios-store';

const shell = useShell();
const scenarios = useScenarios();
</script>

<template>
  <section class="pane" aria-label="Scenario list">
    <ListHeading title="Scenarios"
      ><IconButton :icon="Plus" label="New scenario" @click="shell.showDialog(NewScenarioDialog)"
    /></ListHeading>
    <EmptyState v-if="scenarios.list.length === 0" text="No scenarios yet." />
    <VirtualList
      v-else
      v-slot="{ item }"
      class="inset"
      label="Scenarios"
      :items="scenarios.list"
      :key-of="({ file }) => file"
      :row-height="28"
    >
      <button
        type="button"
        class="item"
        :aria-current="item.file === scenarios.file"
        :title="`${item.name}\n${item.file}`"
        @click="shell.attempt(() => scenarios.show(item.file))"
      >
        <RunStateIcon :state="item.state" />
        <span class="grow clip">{{ item.name }}</span>
      </button>
    </VirtualList>
  </section>
</template>
