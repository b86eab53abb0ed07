<script setup lang="ts">
import { useBus } from '../../bus/bus-store';
import PromptDialog from '../../controls/PromptDialog.vue';
import { useOpenFiles } from '../../state/open-files-store';
import { useScenarios } from './scenarios-store';

const bus = useBus();
const scenarios = useScenarios();
const openFiles = useOpenFiles();

async function create(name: string): Promise<void> {
  const { file } = await bus.call('scenario.create', { name });
  await scenarios.show({ file });
  await openFiles.open(file);
}
</script>

<template>
  <PromptDialog
    title="New scenario"
    description="This starts one to write by hand. It is quicker to play a story, and save that as a scenario."
    action="Create"
    label="Scenario name"
    placeholder="What it shows"
    :save="create"
  />
</template>
