<script setup lang="ts">
import { CirclePause, ListChecks, Play, Square } from '@lucide/vue';
import type { StoryDescription } from '@protocol';
import { SplitterGroup, SplitterPanel } from 'reka-ui';
import { computed } from 'vue';
import ActionButton from '../../controls/ActionButton.vue';
import MenuButton from '../../controls/MenuButton.vue';
import TextButton from '../../controls/TextButton.vue';
import { useCommands } from '../../state/commands-store';
import { useNavigation } from '../../state/navigation-store';
import { useStories } from '../../state/stories-store';
import { useWorkspace } from '../../state/workspace-store';
import SplitHandle from '../../ui/layout/SplitHandle.vue';
import TabBar from '../../ui/layout/TabBar.vue';
import FailureBanner from './FailureBanner.vue';
import { storyTitle } from './story-kind';
import StoryWelcome from './StoryWelcome.vue';

/** It stays mounted on other screens, since its Stage holds the frames of pages. */
const props = defineProps<{ isVisible: boolean }>();
defineSlots<{
  banners(slot: { story: StoryDescription }): unknown;
  stage(slot: { story: StoryDescription | null }): unknown;
  timeline(slot: { story: StoryDescription }): unknown;
}>();
const navigation = useNavigation();
const stories = useStories();
const workspace = useWorkspace();
const commands = useCommands();

const story = computed(() => (props.isVisible ? stories.current : null));
const breakpoints = computed(() => workspace.info?.breakpoints.length);
const hasBegun = computed(() => (story.value?.events ?? 0) > 0);
const showsStage = computed(
  () => hasBegun.value && navigation.layout !== 'timeline' && !story.value?.ofAgents,
);
const showsTimeline = computed(
  () => hasBegun.value && (navigation.layout !== 'stage' || story.value?.ofAgents),
);
const showsWelcome = computed(
  () => story.value?.events === 0 || (props.isVisible && stories.loaded && stories.id === null),
);

/** A frame that loses the focus also forgets which of its fields had it. */
function keepFocusInPage(event: MouseEvent): void {
  if (document.activeElement instanceof HTMLIFrameElement) event.preventDefault();
}
</script>

<template>
  <section class="pane story" :class="{ 'hidden-in-place': !isVisible }" aria-label="Story">
    <template v-if="story">
      <div class="bar" style="gap: 2px">
        <h2 class="strong clip" style="padding: 0 8px 0 4px" :title="story.id">{{ storyTitle(story) }}</h2>
        <TabBar
          v-if="!story.ofAgents"
          :model-value="navigation.layout"
          label="Show"
          :tabs="{ timeline: 'Timeline', stage: 'Stage', both: 'Both' }"
          @update:model-value="navigation.go({ layout: $event })"
          @mousedown="keepFocusInPage"
        />
        <span class="grow" />
        <span v-if="story.readOnly" class="tag violet">read-only trace</span>
        <ActionButton
          v-else-if="navigation.screen === 'story' && story.events > 0 && !story.ofAgents"
          class="btn quiet"
          title="Save as scenario"
          command="record"
        >
          <ListChecks /><span class="spare">Save as scenario</span>
        </ActionButton>
        <ActionButton v-if="!story.readOnly" class="btn quiet" title="Breakpoints" command="breakpoints">
          <CirclePause /><span class="spare">Breakpoints</span>
          <span v-if="breakpoints" class="tag amber">{{ breakpoints }}</span>
        </ActionButton>
        <TextButton v-if="story.live > 0" class="quiet" :icon="Square" label="Stop" command="stop-story" />
        <TextButton
          v-else-if="!commands.get('resume-story').disabled"
          class="quiet"
          :icon="Play"
          label="Resume"
          command="resume-story"
        />
        <MenuButton label="Story actions" :items="commands.inMenu('story')" />
      </div>
      <FailureBanner v-if="story.readOnly && story.failure" :key="story.id" :failure="story.failure" />
      <slot name="banners" :story="story" />
    </template>
    <StoryWelcome v-if="showsWelcome" />
    <SplitterGroup
      direction="vertical"
      auto-save-id="storyscope.v1.story"
      class="grow halves"
      :class="{ 'hidden-in-place': !hasBegun }"
    >
      <SplitterPanel :default-size="46" :min-size="20" :class="{ 'hidden-in-place': !showsStage }"
        ><slot name="stage" :story="showsStage ? story : null"
      /></SplitterPanel>
      <SplitHandle v-show="showsStage && showsTimeline" label="Resize the Stage" />
      <SplitterPanel v-show="showsTimeline" :default-size="54" :min-size="25"
        ><slot v-if="story && showsTimeline" name="timeline" :story="story"
      /></SplitterPanel>
    </SplitterGroup>
  </section>
</template>

<style scoped>
.story {
  position: relative;
  container: story / inline-size;
}

.halves {
  position: relative;
}
</style>
