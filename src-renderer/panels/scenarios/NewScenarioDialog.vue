<script setup lang="ts">
import { ref } from 'vue';
import { useBus } from '../../bus/bus-store';
import { useOpenFiles } from '../../state/open-files-store';
import ModalDialog from '../../ui/ModalDialog.vue';
import { useScenarios } from './scenarios-store';

defineEmits<{ close: [] }>();
const bus = useBus();
const scenarios = useScenarios();
const openFiles = useOpenFiles();
const name = ref('');

async function create(): Promise<void> {
  const { file } = await bus.call('scenario.create', { name: name.value.trim() });
  await scenarios.show({ file });
  await openFiles.open(file);
}
</script>

<template>
  <ModalDialog
    title="New scenario"
    description="This starts one to write by hand. It is quicker to play a story, and save that as a scenario."
    action="Create"
    :disabled="!name.trim()"
    :submit="create"
    @close="$emit('close')"
  >
    <input v-model="name" class="field" aria-label="Scenario name" placeholder="What it shows" />
  </ModalDialog>
</template>
