<script setup lang="ts">
import { X } from '@lucide/vue';
import type { Breakpoint } from '@protocol';
import { ref } from 'vue';
import { useBus } from '../../bus/bus-store';
import IconButton from '../../controls/IconButton.vue';
import ModalDialog from '../../controls/ModalDialog.vue';
import { useStories } from '../../state/stories-store';
import { useWorkspace } from '../../state/workspace-store';
import SuggestField from '../../ui/fields/SuggestField.vue';

const bus = useBus();
const workspace = useWorkspace();
const stories = useStories();
const action = ref('');
const name = ref('');

const set = (breakpoint: Breakpoint, enabled: boolean): Promise<unknown> =>
  bus.call('breakpoint.set', { breakpoint, enabled });
const describe = ({ action: on, name: to }: Breakpoint): string =>
  `${on ?? 'any action'} → ${to ?? 'any name'}`;
</script>

<template>
  <ModalDialog
    title="Intent breakpoints"
    description="An intent that matches is held before delivery, so that you can inspect, edit, continue or reject it. Later ones wait behind it."
    action="Add breakpoint"
    :disabled="!action.trim() && !name.trim()"
    :submit="() => set({ action: action.trim() || undefined, name: name.trim() || undefined }, true)"
  >
    <div class="form">
      <label for="breakpoint-action">Action</label>
      <SuggestField
        id="breakpoint-action"
        v-model="action"
        class="mono"
        placeholder="Any action"
        :options="[...workspace.actions.keys()].map((value) => ({ value }))"
      />
      <label for="breakpoint-name">Name</label>
      <SuggestField
        id="breakpoint-name"
        v-model="name"
        placeholder="Any instance"
        :options="(stories.current?.instances ?? []).map(({ lane }) => ({ value: lane }))"
      />
    </div>
    <ul v-if="workspace.info?.breakpoints.length" aria-label="Breakpoints">
      <li v-for="breakpoint in workspace.info.breakpoints" :key="describe(breakpoint)" class="across">
        <code class="grow clip">{{ describe(breakpoint) }}</code>
        <IconButton :icon="X" :label="`Remove ${describe(breakpoint)}`" :run="() => set(breakpoint, false)" />
      </li>
    </ul>
  </ModalDialog>
</template>
