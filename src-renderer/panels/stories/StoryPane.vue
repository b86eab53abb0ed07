<script setup lang="ts">
import { Ellipsis, ListChecks, Play, Square } from '@lucide/vue';
import type { StoryDescription } from '@protocol';
import { SplitterGroup, SplitterPanel } from 'reka-ui';
import { computed } from 'vue';
import { useBus } from '../../bus/bus-store';
import MenuButton from '../../controls/MenuButton.vue';
import { useNavigation } from '../../state/navigation-store';
import { useStories } from '../../state/stories-store';
import { useToasts } from '../../state/toasts-store';
import SplitHandle from '../../ui/SplitHandle.vue';
import TabBar from '../../ui/TabBar.vue';
import FailureBanner from './FailureBanner.vue';
import { useStoryActions } from './story-actions';
import StoryWelcome from './StoryWelcome.vue';

/** It stays mounted on other screens, since its Stage holds the frames of pages. */
const props = defineProps<{ isVisible: boolean }>();
const emit = defineEmits<{ newModule: []; record: [story: string] }>();
defineSlots<
  Record<'tools' | 'banners' | 'timeline', (slot: { story: StoryDescription }) => unknown> & {
    stage(slot: { story: StoryDescription | null }): unknown;
  }
>();
const bus = useBus();
const navigation = useNavigation();
const toasts = useToasts();
const stories = useStories();
const actionsFor = useStoryActions((id) => emit('record', id));

const story = computed(() => (props.isVisible ? stories.current : null));
const hasBegun = computed(() => (story.value?.events ?? 0) > 0);
const showsStage = computed(() => hasBegun.value && navigation.layout !== 'timeline');
const showsTimeline = computed(() => hasBegun.value && navigation.layout !== 'stage');
const showsWelcome = computed(
  () => story.value?.events === 0 || (props.isVisible && stories.loaded && stories.id === null),
);

/** A frame that loses the focus also forgets which of its fields had it. */
function keepFocusInPage(event: MouseEvent): void {
  if (document.activeElement instanceof HTMLIFrameElement) event.preventDefault();
}

const control = (method: 'story.stop' | 'story.resume', id: string): Promise<void> =>
  toasts.attempt(() => bus.call(method, { story: id }));
</script>

<template>
  <section class="pane story" :class="{ 'hidden-in-place': !isVisible }" aria-label="Story">
    <template v-if="story">
      <div class="bar" style="gap: 2px">
        <h2 class="strong clip" style="padding: 0 8px 0 4px" :title="story.id">
          {{ story.id }}
        </h2>
        <TabBar
          :model-value="navigation.layout"
          label="Show"
          :tabs="[
            { id: 'timeline', title: 'Timeline' },
            { id: 'stage', title: 'Stage' },
            { id: 'both', title: 'Both' },
          ]"
          @update:model-value="navigation.go({ layout: $event })"
          @mousedown="keepFocusInPage"
        />
        <span class="grow" />
        <span v-if="story.readOnly" class="tag violet">read-only trace</span>
        <button
          v-else-if="navigation.screen === 'story' && story.events > 0"
          type="button"
          class="btn quiet"
          title="Save as scenario"
          @click="emit('record', story.id)"
        >
          <ListChecks /><span class="spare">Save as scenario</span>
        </button>
        <slot name="tools" :story="story" />
        <button
          v-if="story.live > 0"
          type="button"
          class="btn quiet"
          @click="control('story.stop', story.id)"
        >
          <Square />Stop
        </button>
        <button
          v-else-if="!story.readOnly && story.instances.some(({ removed }) => !removed)"
          type="button"
          class="btn quiet"
          @click="control('story.resume', story.id)"
        >
          <Play />Resume
        </button>
        <MenuButton label="Story actions" :items="actionsFor(story)"><Ellipsis /></MenuButton>
      </div>
      <FailureBanner v-if="story.readOnly && story.failure" :key="story.id" :failure="story.failure" />
      <slot name="banners" :story="story" />
    </template>
    <StoryWelcome v-if="showsWelcome" @new-module="emit('newModule')" />
    <SplitterGroup
      direction="vertical"
      auto-save-id="storyscope.v1.story"
      class="halves"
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
  flex: 1;
  min-height: 0;
}
</style>
