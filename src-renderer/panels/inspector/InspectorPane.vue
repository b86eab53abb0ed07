<script setup lang="ts">
import { MousePointerClick } from '@lucide/vue';
import { computed } from 'vue';
import { useComparison } from '../../state/comparison-store';
import { useSelection } from '../../state/selection-store';
import { useStories } from '../../state/stories-store';
import EmptyState from '../../ui/layout/EmptyState.vue';
import DifferenceInspector from './DifferenceInspector.vue';
import EventInspector from './EventInspector.vue';
import InstanceInspector from './InstanceInspector.vue';
import InstanceList from './InstanceList.vue';
import LinksAndEntities from './LinksAndEntities.vue';

const stories = useStories();
const comparison = useComparison();
const selection = useSelection();
const instance = computed(() =>
  stories.current?.instances.find(({ lane }) => lane === selection.current?.lane),
);
</script>

<template>
  <section class="pane" aria-label="Inspector">
    <EmptyState
      v-if="!stories.current?.events"
      :icon="MousePointerClick"
      text="Once a story has begun, select a row of its timeline, or the head of a lane, to see it in full."
    />
    <div v-else class="scroll" tabindex="0" role="group" aria-label="Details">
      <template v-if="comparison.current">
        <DifferenceInspector v-if="comparison.line" :compared="comparison.current" :line="comparison.line" />
        <p v-else class="block soft">Select a line of the comparison to see it in full.</p>
      </template>
      <template v-else-if="instance">
        <InstanceInspector :key="instance.lane" :story="stories.current" :instance="instance" />
        <LinksAndEntities v-if="!instance.removed" :story="stories.current.id" :lane="instance.lane" />
      </template>
      <template v-else-if="selection.inspection">
        <EventInspector
          :key="selection.inspection.row.seq"
          :story="stories.current"
          :inspection="selection.inspection"
        />
        <InstanceList v-if="selection.storyThen" title="Instances then" :story="selection.storyThen" />
        <LinksAndEntities :story="stories.current.id" :at="selection.at" />
      </template>
      <template v-else-if="!selection.current">
        <p class="block soft">
          This is the story now. Select a row of the timeline to see that event, and the story as it was then.
        </p>
        <InstanceList title="Instances" :story="stories.current" />
        <LinksAndEntities :story="stories.current.id" />
      </template>
    </div>
  </section>
</template>
