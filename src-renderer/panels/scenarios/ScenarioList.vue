<script setup lang="ts">
import { withSkipped } from '@common/run-outcome';
import { Plus } from '@lucide/vue';
import { useDialogs } from '../../state/dialogs-store';
import { useToasts } from '../../state/toasts-store';
import EmptyState from '../../ui/EmptyState.vue';
import IconButton from '../../ui/IconButton.vue';
import ListHeading from '../../ui/ListHeading.vue';
import VirtualList from '../../ui/VirtualList.vue';
import NewScenarioDialog from './NewScenarioDialog.vue';
import RunStateIcon from './RunStateIcon.vue';
import { useScenarios } from './scenarios-store';

const dialogs = useDialogs();
const toasts = useToasts();
const scenarios = useScenarios();
</script>

<template>
  <section class="pane" aria-label="Scenario list">
    <ListHeading title="Scenarios"
      ><IconButton :icon="Plus" label="New scenario" @click="dialogs.show(NewScenarioDialog)"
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
        :title="`${item.name}\n${item.file}${item.skipped > 0 ? `\n${withSkipped(item.state, item.skipped)}` : ''}`"
        @click="toasts.attempt(() => scenarios.show(item.file))"
      >
        <RunStateIcon :state="item.state" :skipped="item.skipped" />
        <span class="grow clip">{{ item.name }}</span>
        <span v-if="item.skipped > 0" class="tag amber" aria-hidden="true">{{ item.skipped }} skipped</span>
      </button>
    </VirtualList>
  </section>
</template>
