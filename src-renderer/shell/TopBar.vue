<script setup lang="ts">
import { ChevronDown, Eye, EyeOff, Search } from '@lucide/vue';
import { computed, onMounted, ref } from 'vue';
import icon from '../../resources/icons/icon.svg';
import { useBus } from '../bus/bus-store';
import ActionButton from '../controls/ActionButton.vue';
import MenuButton from '../controls/MenuButton.vue';
import TextButton from '../controls/TextButton.vue';
import { useCommands, type Command } from '../state/commands-store';
import { useNavigation } from '../state/navigation-store';
import { useOpenFiles } from '../state/open-files-store';
import { useToasts } from '../state/toasts-store';
import { useWorkspace } from '../state/workspace-store';
import TabBar from '../ui/layout/TabBar.vue';
import { MOD } from '../ui/modifier-key';
import StateDot from '../ui/status/StateDot.vue';

const commands = useCommands();
const navigation = useNavigation();
const toasts = useToasts();
const bus = useBus();
const workspace = useWorkspace();
const openFiles = useOpenFiles();
const desktop = window.storyscope;
const recent = ref<string[]>([]);
onMounted(async () => {
  recent.value = (await desktop?.recentFolders()) ?? [];
});

const workspaceItems = computed((): Command[] => {
  const root = workspace.info?.root ?? '';
  const own = [
    { label: 'Copy path', hint: root, run: () => toasts.copy(root, 'the path') },
    { ...commands.get('settings'), label: 'Settings' },
    commands.get('reset-profile'),
  ];
  if (!desktop) return own;
  return [
    ...own,
    { ...commands.get('open-folder'), apart: true },
    { ...commands.get('open-example'), label: 'Open the example' },
    ...recent.value
      .filter((folder) => folder !== root)
      .map((folder, index) => ({
        label: folder.split('/').at(-1) ?? folder,
        hint: folder,
        apart: index === 0,
        run: () => desktop.openFolder(folder),
      })),
  ];
});
</script>

<template>
  <header class="bar top-bar">
    <h1 class="unseen">Storyscope</h1>
    <MenuButton
      class="workspace"
      :label="`Workspace ${workspace.info?.name ?? ''}`"
      :items="workspaceItems"
      align="start"
    >
      <img :src="icon" alt="" width="18" height="18" />
      <span class="clip">{{ workspace.info?.name }}</span>
      <ChevronDown />
    </MenuButton>
    <TabBar
      :model-value="navigation.screen"
      label="View"
      :tabs="{ story: 'Story', manifests: 'Manifests', scenarios: 'Scenarios' }"
      :counts="openFiles.unsaved"
      count-tone="amber"
      @update:model-value="navigation.go({ screen: $event })"
    />
    <span class="grow" />
    <TextButton
      v-if="workspace.info?.secrets.length"
      class="quiet"
      :icon="bus.showsSecrets ? EyeOff : Eye"
      :label="commands.get('secrets').label"
      command="secrets"
    />
    <ActionButton
      v-if="workspace.info"
      class="btn quiet numeric"
      title="Copy the bus URL"
      :run="() => toasts.copy(workspace.info?.busUrl ?? '', 'the bus URL')"
    >
      <StateDot :state="bus.state === 'open' ? 'running' : 'failed'" />
      bus {{ workspace.info.busUrl.replace('ws://', '') }}
    </ActionButton>
    <ActionButton class="btn search" command="palette">
      <Search />
      <span class="grow">Commands</span>
      <kbd>{{ MOD }}K</kbd>
    </ActionButton>
  </header>
</template>

<style scoped>
.top-bar {
  height: 40px;
  background: var(--bg-side);
}

.top-bar :deep(.workspace) {
  max-width: 260px;
  margin-right: 10px;
  gap: 7px;
  color: var(--text);
  font-weight: 600;
}

.search {
  width: 180px;
  border-color: var(--border);
  color: var(--text-soft);
  font-weight: 400;
}
</style>
