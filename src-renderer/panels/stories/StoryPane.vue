<script setup lang="ts">
import { CirclePause, Ellipsis, ListChecks, Play, Square } from '@lucide/vue';
import { SplitterGroup, SplitterPanel } from 'reka-ui';
import { useBus } from '../../bus/bus-store';
import { useDialogs } from '../../state/dialogs-store';
import { useNavigation } from '../../state/navigation-store';
import { useStories } from '../../state/stories-store';
import { useToasts } from '../../state/toasts-store';
import { useWorkspace } from '../../state/workspace-store';
import MenuButton from '../../ui/MenuButton.vue';
import SplitHandle from '../../ui/SplitHandle.vue';
import TabBar from '../../ui/TabBar.vue';
import BreakpointsDialog from '../debugging/BreakpointsDialog.vue';
import DebugBanners from '../debugging/DebugBanners.vue';
import RecordDialog from '../scenarios/RecordDialog.vue';
import StagePane from '../stage/StagePane.vue';
import TimelinePane from '../timeline/TimelinePane.vue';
import { useStoryActions } from './story-actions';
import StoryWelcome from './StoryWelcome.vue';

const bus = useBus();
const navigation = useNavigation();
const dialogs = useDialogs();
const toasts = useToasts();
const workspace = useWorkspace();
const stories = useStories();
const actionsFor = useStoryActions();

const control = (method: 'story.stop' | 'story.resume', story: string): Promise<void> =>
  toasts.attempt(() => bus.call(method, { story }));
</script>

<template>
  <section class="pane" aria-label="Story">
    <template v-if="stories.current">
      <div class="bar" style="gap: 2px">
        <h2 class="strong clip" style="padding: 0 8px 0 4px">{{ stories.current.id }}</h2>
        <TabBar
          v-model="navigation.layout"
          label="Show"
          :tabs="[
            { id: 'timeline', title: 'Timeline' },
            { id: 'stage', title: 'Stage' },
            { id: 'both', title: 'Both' },
          ]"
        />
        <span class="grow" />
        <span v-if="stories.current.readOnly" class="tag violet">read-only trace</span>
        <button
          v-else-if="navigation.screen === 'story' && stories.current.events > 0"
          type="button"
          class="btn quiet"
          @click="dialogs.show(RecordDialog, { story: stories.current.id })"
        >
          <ListChecks />Save as scenario
        </button>
        <button
          v-if="!stories.current.readOnly"
          type="button"
          class="btn quiet"
          @click="dialogs.show(BreakpointsDialog)"
        >
          <CirclePause />Breakpoints<span v-if="workspace.info?.breakpoints.length" class="tag amber">{{
            workspace.info.breakpoints.length
          }}</span>
        </button>
        <button
          v-if="stories.current.live > 0"
          type="button"
          class="btn quiet"
          @click="control('story.stop', stories.current.id)"
        >
          <Square />Stop
        </button>
        <button
          v-else-if="!stories.current.readOnly && stories.current.instances.some(({ removed }) => !removed)"
          type="button"
          class="btn quiet"
          @click="control('story.resume', stories.current.id)"
        >
          <Play />Resume
        </button>
        <MenuButton label="Story actions" :items="actionsFor(stories.current)"><Ellipsis /></MenuButton>
      </div>
      <DebugBanners :story="stories.current" />
      <StoryWelcome v-if="stories.current.events === 0" />
      <TimelinePane v-else-if="navigation.layout === 'timeline'" :story="stories.current" />
      <StagePane v-else-if="navigation.layout === 'stage'" :story="stories.current" />
      <SplitterGroup
        v-else
        direction="vertical"
        auto-save-id="storyscope.v1.story"
        style="flex: 1; min-height: 0"
      >
        <SplitterPanel :default-size="50" :min-size="20"
          ><StagePane :story="stories.current"
        /></SplitterPanel>
        <SplitHandle label="Resize the Stage" />
        <SplitterPanel :default-size="50" :min-size="25"
          ><TimelinePane :story="stories.current"
        /></SplitterPanel>
      </SplitterGroup>
    </template>
    <StoryWelcome v-else-if="stories.loaded && stories.id === null" />
  </section>
</template>
