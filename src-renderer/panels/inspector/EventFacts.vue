<script setup lang="ts">
import { lifeAt } from '@common/instances';
import type { Settlement, StoryEvent, StoryDescription, TimelineRow } from '@protocol';
import { computed } from 'vue';
import { useSelection } from '../../state/selection-store';
import { useStories } from '../../state/stories-store';
import { useWorkspace } from '../../state/workspace-store';
import FactRow from '../../ui/layout/FactRow.vue';
import { duration, timeOfDay } from '../../ui/time';
import type { EventDetails } from './event-details';

const props = defineProps<{
  story: StoryDescription;
  row: TimelineRow;
  details: EventDetails;
  cause: number | undefined;
  settlement: Settlement | undefined;
  origin: StoryEvent['origin'];
}>();
const workspace = useWorkspace();
const selection = useSelection();

const stories = useStories();
const originStory = computed(() =>
  props.story.readOnly ? undefined : stories.list.find(({ id }) => id === props.origin?.story),
);

const pid = computed(() => {
  const instance = props.story.instances.find(({ lane }) => lane === props.row.lane);
  return instance && props.details.url ? lifeAt(instance, props.row.seq)?.pid : undefined;
});
</script>

<template>
  <dl class="facts">
    <FactRow v-if="row.lane !== null" :label="row.from === null || row.from === row.lane ? 'Instance' : 'To'">
      {{ row.lane || 'the console' }}
    </FactRow>
    <FactRow v-if="row.from !== null && row.from !== row.lane" label="From">
      {{ row.from || 'the console' }}
    </FactRow>
    <FactRow v-if="details.intent?.handler" label="Handler">{{ details.intent.handler }}</FactRow>
    <FactRow v-if="details.url" label="Module" :title="details.url">
      {{ workspace.nameOf(details.url) }}<span v-if="pid" class="soft">, pid {{ pid }}</span>
    </FactRow>
    <FactRow label="At" class="numeric">
      {{ timeOfDay(row.time) }} <span class="soft">event {{ row.seq }}</span>
    </FactRow>
    <FactRow v-if="row.durationMs !== null" label="Took" class="numeric">
      {{ duration(row.durationMs) }}
      <span v-if="settlement?.waitedMs" class="soft"
        >({{ duration(settlement.waitedMs) }} until delivered,
        {{ duration(row.durationMs - settlement.waitedMs) }} handling)</span
      >
    </FactRow>
    <FactRow v-if="cause" label="Caused by">
      <button type="button" class="link" @click="selection.jumpTo(cause)">event {{ cause }}</button>
    </FactRow>
    <FactRow v-else-if="origin" label="Caused by">
      <button v-if="originStory" type="button" class="link" @click="stories.show(originStory.id)">
        the story {{ originStory.id }}
      </button>
      <template v-else>{{
        origin.story === undefined ? 'something outside this story' : `the story ${origin.story}`
      }}</template>
    </FactRow>
  </dl>
</template>
