<script setup lang="ts">
import { SplitterGroup, SplitterPanel } from 'reka-ui';
import { onMounted, onUnmounted, watchEffect } from 'vue';
import { useBus } from '../bus/bus-store';
import FileList from '../panels/editor/FileList.vue';
import FileSummary from '../panels/editor/FileSummary.vue';
import ModuleIndex from '../panels/modules/ModuleIndex.vue';
import ScenarioList from '../panels/scenarios/list/ScenarioList.vue';
import StoryList from '../panels/stories/StoryList.vue';
import TraceDrop from '../panels/stories/TraceDrop.vue';
import { useActions } from '../state/actions-store';
import { useCommands } from '../state/commands-store';
import { useDialogs } from '../state/dialogs-store';
import { useNavigation } from '../state/navigation-store';
import { useSelection } from '../state/selection-store';
import { useWorkspace } from '../state/workspace-store';
import SplitHandle from '../ui/layout/SplitHandle.vue';
import BottomDrawer from './BottomDrawer.vue';
import { useCommandTable } from './command-table';
import MainArea from './MainArea.vue';
import NoticeBanners from './NoticeBanners.vue';
import SidePanel from './SidePanel.vue';
import TopBar from './TopBar.vue';

const SCREENS = {
  story: { list: StoryList, side: SidePanel },
  manifests: { list: FileList, side: FileSummary },
  scenarios: { side: SidePanel },
};

const navigation = useNavigation();
const dialogs = useDialogs();
const actions = useActions();
const bus = useBus();
const selection = useSelection();
const workspace = useWorkspace();
const commands = useCommands();
// This also starts the composer and the timeline, which must hear other panels' requests before they are drawn.
commands.source = useCommandTable();

function onKey(event: KeyboardEvent): void {
  if (!(event.ctrlKey || event.metaKey) || event.altKey || event.shiftKey || dialogs.current) return;
  const bound = commands.all.filter(({ key }) => key?.toLowerCase() === event.key.toLowerCase());
  const command = bound.find(({ disabled }) => !disabled);
  // Ctrl+Enter has its own meaning in Monaco; the browser's for the other keys is never wanted.
  if (!command && (bound.length === 0 || event.key === 'Enter')) return;
  event.preventDefault();
  event.stopPropagation();
  if (command && !event.repeat) void actions.run(command);
}

/** Returns to now, unless the key is for a dialog, a menu, a list of suggestions or a filter's text. */
function onEscape({ key, target, defaultPrevented }: KeyboardEvent): void {
  if (key !== 'Escape' || defaultPrevented || dialogs.current || navigation.screen === 'manifests') return;
  if (document.querySelector('.popup')) return;
  if (target instanceof HTMLInputElement && target.type === 'search' && target.value) return;
  if (selection.current?.seq !== undefined) selection.clear();
}

window.storyscope?.onMenu((name) => {
  const command = commands.get(name);
  if (!command.disabled && !dialogs.current) void actions.run(command);
});
// Captured, so that these keys also work from within Monaco.
onMounted(() => window.addEventListener('keydown', onKey, true));
onUnmounted(() => window.removeEventListener('keydown', onKey, true));
// On the document, so that it runs before the window's listeners close a dialog or a menu.
onMounted(() => document.addEventListener('keydown', onEscape));
onUnmounted(() => document.removeEventListener('keydown', onEscape));
watchEffect(() => {
  document.title = workspace.info ? `${workspace.info.name} – Storyscope` : 'Storyscope';
});
</script>

<template>
  <div class="pane">
    <TopBar />
    <p v-if="bus.state === 'lost'" class="banner red" role="alert">
      The host is not answering. This console will reconnect when it is back.
    </p>
    <NoticeBanners />
    <TraceDrop />
    <SplitterGroup as="main" direction="horizontal" auto-save-id="storyscope.v1.columns" class="grow">
      <SplitterPanel :default-size="19" :min-size="12" class="side">
        <ScenarioList v-if="navigation.screen === 'scenarios'" />
        <SplitterGroup v-else direction="vertical" auto-save-id="storyscope.v1.sidebar">
          <SplitterPanel :default-size="32" :min-size="12"
            ><component :is="SCREENS[navigation.screen].list"
          /></SplitterPanel>
          <SplitHandle label="Resize the module index" />
          <SplitterPanel :default-size="68" :min-size="15"><ModuleIndex /></SplitterPanel>
        </SplitterGroup>
      </SplitterPanel>
      <SplitHandle label="Resize the sidebar" />
      <SplitterPanel :default-size="55" :min-size="30">
        <SplitterGroup direction="vertical" auto-save-id="storyscope.v1.center">
          <SplitterPanel :default-size="78" :min-size="25"><MainArea /></SplitterPanel>
          <SplitHandle class="drawer-handle" label="Resize logs and problems" />
          <SplitterPanel :default-size="22" :min-size="5" class="drawer"><BottomDrawer /></SplitterPanel>
        </SplitterGroup>
      </SplitterPanel>
      <SplitHandle label="Resize the side panel" />
      <SplitterPanel :default-size="26" :min-size="18" class="side"
        ><component :is="SCREENS[navigation.screen].side"
      /></SplitterPanel>
    </SplitterGroup>
    <component
      :is="dialogs.current.component"
      v-if="dialogs.current"
      v-bind="dialogs.current.props"
      @close="dialogs.close()"
    />
  </div>
</template>

<style scoped>
/* Logs with nothing in them give up their room until there is. The splitter sets its sizes inline. */
.drawer:has(.blank) {
  flex: 0 0 var(--bar) !important;
}

.drawer-handle:has(+ .drawer .blank) {
  pointer-events: none;
}

.side {
  background: var(--bg-side);
}
</style>
