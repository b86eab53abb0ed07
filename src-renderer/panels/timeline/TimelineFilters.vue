<script setup lang="ts">
import { ArrowDownToLine, X } from '@lucide/vue';
import type { StoryDescription, TimelineFilter } from '@protocol';
import { computed } from 'vue';
import IconButton from '../../controls/IconButton.vue';
import { useSelection } from '../../state/selection-store';
import FilterField from '../../ui/fields/FilterField.vue';
import { useTimeline } from './timeline-store';

const props = defineProps<{ story: StoryDescription }>();
const selection = useSelection();
const timeline = useTimeline();

const choices = computed((): { key: keyof TimelineFilter; any: string; values: string[] }[] => [
  { key: 'lane', any: 'All lanes', values: props.story.instances.map(({ lane }) => lane) },
  { key: 'kind', any: 'All kinds', values: ['intent', 'link', 'stage', 'page', 'instance', 'story'] },
  {
    key: 'outcome',
    any: 'All outcomes',
    values: ['launched', 'reused', 'replaced', 'refused', 'failed', 'raced'],
  },
]);

function set(key: keyof TimelineFilter, value: string): void {
  timeline.filter = { ...timeline.filter, [key]: value || undefined };
}

const text = computed({ get: () => timeline.filter.text ?? '', set: (typed) => set('text', typed) });
</script>

<template>
  <div class="bar" role="search" aria-label="Timeline filters">
    <FilterField v-model="text" class="text" maxlength="1000" label="Filter the timeline" />
    <select
      v-for="{ key, any, values } in choices"
      :key="key"
      class="field fixed soft choice"
      :aria-label="`Filter by ${key}`"
      :value="timeline.filter[key] ?? ''"
      @change="set(key, ($event.target as HTMLSelectElement).value)"
    >
      <option value="">{{ any }}</option>
      <option v-for="value in values" :key="value">{{ value }}</option>
    </select>
    <template v-if="timeline.filtered">
      <span class="soft numeric" role="status" style="white-space: nowrap"
        >{{ timeline.page?.total.toLocaleString('en-US')
        }}{{ timeline.page?.searching ? '…' : '' }} found</span
      >
      <IconButton :icon="X" label="Clear filters" @click="timeline.filter = {}" />
    </template>
    <span class="grow" />
    <button
      type="button"
      class="btn quiet small"
      :aria-pressed="selection.following"
      @click="selection.following = !selection.following"
    >
      <ArrowDownToLine /><span :class="{ spare: timeline.filtered }">Follow</span>
    </button>
  </div>
</template>

<style scoped>
.text {
  flex: 0 1 200px;
}

.choice {
  width: auto;
  max-width: 116px;
}
</style>
