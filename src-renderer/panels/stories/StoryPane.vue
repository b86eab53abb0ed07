<script setup lang="ts">
import { Ellipsis, ListChecks, Play, Square } from '@lucide/vue';
import type { StoryDescription } from '@protocol';
import { SplitterGroup, SplitterPanel } from 'reka-ui';
import { ref, watchEffect } from 'vue';
import { useBus } from '../../bus/bus-store';
import { useNavigation } from '../../state/navigation-store';
import { useStories } from '../../state/stories-store';
import { useToasts } from '../../state/toasts-store';
import MenuButton from '../../ui/MenuButton.vue';
import SplitHandle from '../../ui/SplitHandle.vue';
import TabBar from '../../ui/TabBar.vue';
import FailureBanner from './FailureBanner.vue';
import { useStoryActions } from './story-actions';
import StoryWelcome from './StoryWelcome.vue';

const emit = defineEmits<{ newModule: []; record: [story: string] }>();
defineSlots<
  Record<'tools' | 'banners' | 'stage' | 'timeline', (slot: { story: StoryDescription }) => unknown>
>();
const bus = useBus();
const navigation = useNavigation();
const toasts = useToasts();
const stories = useStories();
const actionsFor = useStoryActions((story) => emit('record', story));

/** The story whose Stage has been shown. */
const staged = ref<string | null>(null);
watchEffect(() => {
  if (navigation.layout !== 'timeline') staged.value = stories.id;
});

/** A frame that loses the focus also forgets which of its fields had it. */
function keepFocusInPage(event: MouseEvent): void {
  if (document.activeElement instanceof HTMLIFrameElement) event.preventDefault();
}

const control = (method: 'story.stop' | 'story.resume', story: string): Promise<void> =>
  toasts.attempt(() => bus.call(method, { story }));
</script>

<template>
  <section class="pane" style="container: story / inline-size" aria-label="Story">
    <template v-if="stories.current">
      <div class="bar" style="gap: 2px">
        <h2 class="strong clip" style="padding: 0 8px 0 4px" :title="stories.current.id">
          {{ stories.current.id }}
        </h2>
        <TabBar
          v-model="navigation.layout"
          label="Show"
          :tabs="[
            { id: 'timeline', title: 'Timeline' },
            { id: 'stage', title: 'Stage' },
            { id: 'both', title: 'Both' },
          ]"
          @mousedown="keepFocusInPage"
        />
        <span class="grow" />
        <span v-if="stories.current.readOnly" class="tag violet">read-only trace</span>
        <button
          v-else-if="navigation.screen === 'story' && stories.current.events > 0"
          type="button"
          class="btn quiet"
          title="Save as scenario"
          @click="emit('record', stories.current.id)"
        >
          <ListChecks /><span class="spare">Save as scenario</span>
        </button>
        <slot name="tools" :story="stories.current" />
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
      <FailureBanner
        v-if="stories.current.readOnly && stories.current.failure"
        :key="stories.current.id"
        :failure="stories.current.failure"
      />
      <slot name="banners" :story="stories.current" />
      <StoryWelcome v-if="stories.current.events === 0" @new-module="emit('newModule')" />
      <!-- Once it has been shown, the Stage keeps its place in the document: its pages would load anew in another. -->
      <SplitterGroup v-else direction="vertical" auto-save-id="storyscope.v1.story" class="halves">
        <SplitterPanel
          :default-size="46"
          :min-size="20"
          :class="{ 'set-aside': navigation.layout === 'timeline' }"
          ><slot v-if="staged === stories.current.id" name="stage" :story="stories.current"
        /></SplitterPanel>
        <SplitHandle v-show="navigation.layout === 'both'" label="Resize the Stage" />
        <SplitterPanel v-show="navigation.layout !== 'stage'" :default-size="54" :min-size="25"
          ><slot v-if="navigation.layout !== 'stage'" name="timeline" :story="stories.current"
        /></SplitterPanel>
      </SplitterGroup>
    </template>
    <StoryWelcome v-else-if="stories.loaded && stories.id === null" @new-module="emit('newModule')" />
  </section>
</template>

<style scoped>
.halves {
  position: relative;
  flex: 1;
  min-height: 0;
}
</style>
