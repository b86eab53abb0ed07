<script setup lang="ts">
import { computed } from 'vue';
import { useQuery } from '../bus/use-query';
import SearchPalette from '../controls/SearchPalette.vue';
import { useScenarios } from '../panels/scenarios/scenarios-store';
import { useCommands, type Command } from '../state/commands-store';
import { useComposeRequest } from '../state/compose-request-store';
import { useOpenFiles } from '../state/open-files-store';
import { useStories } from '../state/stories-store';
import { useWorkspace } from '../state/workspace-store';

const commands = useCommands();
const workspace = useWorkspace();
const stories = useStories();
const compose = useComposeRequest();
const scenarios = useScenarios();
const openFiles = useOpenFiles();
const sources = useQuery('file.sources', {}).data;

const all = computed((): Command[] => [
  ...commands.all.filter(({ id, disabled }) => !disabled && id !== 'palette'),
  ...stories.list.map(({ id }) => ({ label: `Story: ${id}`, run: () => stories.show(id) })),
  ...[...workspace.actions.keys()].map((action) => ({
    label: `Compose: ${action}`,
    run: () => compose.start(action),
  })),
  ...scenarios.list.map((scenario) => ({
    label: `Scenario: ${scenario.name}`,
    run: () => scenarios.show(scenario),
  })),
  ...[...workspace.files, ...(sources.value?.files ?? [])].map((file) => ({
    label: `Open: ${file}`,
    run: () => openFiles.open(file),
  })),
]);
</script>

<template>
  <SearchPalette :commands="all" placeholder="Search commands, stories, actions and files…" />
</template>
