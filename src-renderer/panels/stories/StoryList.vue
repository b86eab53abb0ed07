<script setup lang="ts">
import { plural } from '@common/text/words';
import { FolderOpen, HardDrive, Play, Plus } from '@lucide/vue';
import IconButton from '../../controls/IconButton.vue';
import { useStories } from '../../state/stories-store';
import { useWorkspace } from '../../state/workspace-store';
import EmptyState from '../../ui/layout/EmptyState.vue';
import ListHeading from '../../ui/layout/ListHeading.vue';
import VirtualList from '../../ui/layout/VirtualList.vue';
import StateDot from '../../ui/status/StateDot.vue';
import LongName from '../../ui/values/LongName.vue';
import { storyKind, storyTitle } from './story-kind';

const stories = useStories();
const workspace = useWorkspace();
</script>

<template>
  <section class="pane" aria-label="Story list">
    <ListHeading title="Stories">
      <IconButton
        v-if="workspace.info?.tour && stories.current?.events"
        :icon="Play"
        :label="workspace.info.tour.title"
        command="tour"
      />
      <IconButton
        v-if="stories.list.length > 0"
        :icon="HardDrive"
        label="Free up space"
        command="free-space"
      />
      <IconButton :icon="FolderOpen" label="Open a trace" command="open-trace" />
      <IconButton :icon="Plus" label="New story" command="new-story" />
    </ListHeading>
    <EmptyState v-if="stories.offered.length === 0" text="No stories yet. Your first intent starts one." />
    <VirtualList
      v-else
      v-slot="{ item }"
      class="inset"
      label="Stories"
      :items="stories.offered"
      :key-of="({ id }) => id"
      :current="stories.id"
      :row-height="28"
    >
      <button
        type="button"
        class="item"
        :aria-current="item.id === stories.id"
        :title="item.id"
        @click="stories.select(item.id)"
      >
        <StateDot :state="item.state" />
        <LongName class="grow" :name="storyTitle(item)" />
        <span v-if="item.fresh && !item.ofScenario" class="soft tiny" title="It has a fresh profile"
          >fresh</span
        >
        <span
          v-if="item.held"
          class="tag amber"
          :title="`${plural(item.held, 'intent')} held at a breakpoint`"
          >{{ item.held }} held</span
        >
        <span v-if="item.live > 0" class="tag green"
          >{{ item.live }}<span class="unseen"> running</span></span
        >
        <span v-else class="soft tiny">{{ storyKind(item) }}</span>
      </button>
    </VirtualList>
  </section>
</template>
