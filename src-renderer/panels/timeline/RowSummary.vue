<script setup lang="ts">
import { textOfRow } from '@common/text/row-text';
import type { TimelineRow } from '@protocol';
import { computed } from 'vue';
import RunnerTag from '../../ui/status/RunnerTag.vue';
import { toneOf } from '../../ui/status/tones';
import { visible } from '../../ui/text';
import { duration } from '../../ui/time';

const props = defineProps<{ row: TimelineRow; held: boolean }>();
const overwrote = computed(() => props.row.race?.kind === 'overwrote');
const text = computed(() => textOfRow(props.row));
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
      >{{ text.label }}</span
    ></span
  >
  <RunnerTag v-if="row.runner !== row.label" :runner="row.runner" />
  <span v-if="text.title" class="clip fixed medium title" :title="row.title">{{ text.title }}</span>
  <span v-if="row.lane !== null" class="unseen"
    >{{
      row.from === null ? 'at' : `from ${row.from || 'the console'} ${row.kind === 'intent' ? 'to' : 'at'}`
    }}
    {{ row.lane }}</span
  >
  <span v-if="row.error" class="grow clip red toned" :title="row.error.message">
    <code v-if="text.status" class="strong">{{ text.status }}{{ ' ' }}</code
    ><span v-else class="unseen">{{ row.error.status }}: </span>{{ visible(text.message) }}
  </span>
  <span v-else-if="row.race && overwrote" class="grow clip amber toned" :title="row.race.message">{{
    visible(text.message)
  }}</span>
  <span v-else-if="row.warning" class="grow clip amber toned" :title="row.warning"
    ><span class="unseen">Warning: </span>{{ visible(text.message) }}</span
  >
  <span v-else class="grow clip soft" :title="row.detail">{{ visible(text.message) }}</span>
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
