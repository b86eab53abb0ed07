<script setup lang="ts">
import { Ellipsis, Play, Square } from '@lucide/vue';
import { useBus } from '../bus/bus-store';
import { useShell } from '../shell/shell-store';
import TimelineFilters from '../timeline/TimelineFilters.vue';
import TimelineGrid from '../timeline/TimelineGrid.vue';
import MenuButton from '../ui/MenuButton.vue';
import { useStories } from './stories-store';
import { useStoryActions } from './story-actions';
import StoryWelcome from './StoryWelcome.vue';

const bus = useBus();
const shell = useShell();
const stories = useStories();
const actionsFor = useStoryActions();

const control = (method: 'story.stop' | 'story.resume', story: string): Promise<void> =>
  shell.attempt(() => bus.call(method, { story }));
</script>

<template>
  <section class="pane" aria-label="Story">
    <template v-if="stories.current">
      <div class="bar">
        <h2 class="strong clip" style="padding-left: 4px">{{ stories.current.id }}</h2>
        <span class="grow" />
        <button
          v-if="stories.current.live > 0"
          type="button"
          class="btn quiet"
          @click="control('story.stop', stories.current.id)"
        >
          <Square />Stop
        </button>
        <button
          v-else-if="stories.current.instances.some(({ removed }) => !removed)"
          type="button"
          class="btn quiet"
          @click="control('story.resume', stories.current.id)"
        >
          <Play />Resume
        </button>
        <MenuButton label="Story actions" :items="actionsFor(stories.current)"><Ellipsis /></MenuButton>
      </div>
      <StoryWelcome v-if="stories.current.events === 0" />
      <template v-else>
        <TimelineFilters :story="stories.current" />
        <TimelineGrid :key="stories.current.id" :story="stories.current" />
      </template>
    </template>
    <StoryWelcome v-else-if="stories.loaded && stories.id === null" />
  </section>
</template>
