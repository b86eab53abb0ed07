<script setup lang="ts">
import { lastWord } from '@common/text/names';
import { quote } from '@common/text/words';
import type { TimelineRow } from '@protocol';
import { computed } from 'vue';
import RunnerTag from '../../ui/status/RunnerTag.vue';
import { toneOf } from '../../ui/status/tones';
import { visible } from '../../ui/text';
import { duration } from '../../ui/time';

const props = defineProps<{ row: TimelineRow; held: boolean }>();
const overwrote = computed(() => props.row.race?.kind === 'overwrote');

/** The row shows its lane already, and has little room for the cause. */
function afterLane(message: string, lane: string | null): string {
  const start = `${quote(lane ?? '')} `;
  return message.startsWith(start) ? message.slice(start.length) : message;
}
</script>

<template>
  <span class="label" :class="{ short: overwrote }"
    ><span
      class="tag"
      :class="overwrote ? 'amber' : toneOf(row.mark)"
      :title="
        row.mark === 'reused'
          ? 'The same process. The number counts its intents, the first included.'
          : undefined
      "
      >{{ overwrote ? 'race' : row.label }}</span
    ></span
  >
  <RunnerTag v-if="row.runner !== row.label" :runner="row.runner" />
  <span v-if="row.kind !== 'stage' || !overwrote" class="clip fixed medium title" :title="row.title">{{
    row.kind === 'intent' ? lastWord(row.title) : row.title
  }}</span>
  <span v-if="row.lane !== null" class="unseen"
    >{{
      row.from === null ? 'at' : `from ${row.from || 'the console'} ${row.kind === 'intent' ? 'to' : 'at'}`
    }}
    {{ row.lane }}</span
  >
  <span v-if="row.error" class="grow clip red toned" :title="row.error.message">
    <template v-if="(row.mark === 'rejected' || row.error.status === 'TYPE_MISMATCH') && row.detail"
      ><span class="unseen">{{ row.error.status }}: </span>{{ visible(row.detail) }}</template
    >
    <template v-else-if="row.thrown !== null"
      ><span class="unseen">{{ row.error.status }}: </span>threw: {{ visible(row.thrown) }}</template
    >
    <template v-else-if="row.error.status === 'LAUNCH_FAILED'"
      ><span class="unseen">{{ row.error.status }}: </span
      >{{ visible(afterLane(row.error.message, row.lane)) }}</template
    >
    <template v-else
      ><code class="strong">{{ row.error.status }}</code> {{ visible(row.error.message) }}</template
    >
  </span>
  <span v-else-if="row.race && overwrote" class="grow clip amber toned" :title="row.race.message">{{
    visible(row.race.message)
  }}</span>
  <span v-else-if="row.warning" class="grow clip amber toned" :title="row.warning"
    ><span class="unseen">Warning: </span>{{ visible(row.detail) }}</span
  >
  <span v-else class="grow clip soft" :title="row.detail">{{ visible(row.detail) }}</span>
  <span v-if="row.race?.kind === 'overtook'" class="tag amber" :title="row.race.message">overtook</span>
  <span v-if="held" class="tag amber">held</span>
  <span v-else-if="row.pending" class="amber toned fixed fine">waiting…</span>
  <span v-else-if="row.durationMs !== null" class="soft numeric fixed fine">{{
    duration(row.durationMs)
  }}</span>
  <span v-else-if="row.mark === 'rejected'" class="link fixed fine">why?</span>
</template>

<style scoped>
.label {
  display: flex;
  flex: none;
  min-width: 70px;
}

.short {
  min-width: 0;
}

.title {
  max-width: 38%;
}
</style>
