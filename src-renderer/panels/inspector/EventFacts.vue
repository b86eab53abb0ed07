<script setup lang="ts">
import type { EventOf, StoryDescription, TimelineRow } from '@protocol';
import { computed } from 'vue';
import { lifeAt } from '../../state/lives';
import { useSelection } from '../../state/selection-store';
import { useWorkspace } from '../../state/workspace-store';
import { duration, timeOfDay } from '../../ui/time';
import type { EventDetails } from './event-details';

const props = defineProps<{
  story: StoryDescription;
  row: TimelineRow;
  details: EventDetails;
  cause: number | undefined;
  settlement: EventOf<'result'> | undefined;
}>();
const workspace = useWorkspace();
const selection = useSelection();

const pid = computed(() => {
  const instance = props.story.instances.find(({ lane }) => lane === props.row.lane);
  return instance && props.details.url ? lifeAt(instance, props.row.seq)?.pid : undefined;
});
</script>

<template>
  <dl class="facts">
    <template v-if="row.lane !== null">
      <dt>{{ row.from === null || row.from === row.lane ? 'Instance' : 'To' }}</dt>
      <dd>{{ row.lane || 'the console' }}</dd>
    </template>
    <template v-if="row.from !== null && row.from !== row.lane">
      <dt>From</dt>
      <dd>{{ row.from || 'the console' }}</dd>
    </template>
    <template v-if="details.intent?.handler">
      <dt>Handler</dt>
      <dd>{{ details.intent.handler }}</dd>
    </template>
    <template v-if="details.url">
      <dt>Module</dt>
      <dd :title="details.url">
        {{ workspace.nameOf(details.url) }}<span v-if="pid" class="soft">, pid {{ pid }}</span>
      </dd>
    </template>
    <dt>At</dt>
    <dd class="numeric">
      {{ timeOfDay(row.time) }} <span class="soft">event {{ row.seq }}</span>
    </dd>
    <template v-if="row.durationMs !== null">
      <dt>Took</dt>
      <dd class="numeric">
        {{ duration(row.durationMs) }}
        <span v-if="settlement?.waitedMs" class="soft"
          >({{ duration(settlement.waitedMs) }} until delivered,
          {{ duration(row.durationMs - settlement.waitedMs) }} handling)</span
        >
      </dd>
    </template>
    <template v-if="cause">
      <dt>Caused by</dt>
      <dd>
        <button type="button" class="link" @click="selection.jumpTo(cause)">event {{ cause }}</button>
      </dd>
    </template>
  </dl>
</template>
