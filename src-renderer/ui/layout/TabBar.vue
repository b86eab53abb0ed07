<script setup lang="ts" generic="T extends string">
import { focusById } from '../focus';
import type { Tone } from '../status/tones';

const current = defineModel<T>({ required: true });
const props = defineProps<{
  label: string;
  /** The title of each tab. */
  tabs: Record<T, string>;
  counts?: Partial<Record<T, number>>;
  countTone?: Tone;
}>();

const ids = Object.keys(props.tabs).filter((id): id is T => id in props.tabs);
const idOf = (tab: T): string => `tab-${props.label}-${tab}`.replaceAll(' ', '-');

/** A tab is focused by its id, since showing another tab may mount this bar again. */
async function step(by: number): Promise<void> {
  const next = ids.at((ids.indexOf(current.value) + by) % ids.length) ?? current.value;
  current.value = next;
  await focusById(idOf(next));
}
</script>

<template>
  <div class="tab-bar" role="tablist" :aria-label="label" @keydown.left="step(-1)" @keydown.right="step(1)">
    <button
      v-for="tab in ids"
      :id="idOf(tab)"
      :key="tab"
      type="button"
      class="across"
      role="tab"
      :aria-selected="tab === current"
      :tabindex="tab === current ? 0 : -1"
      @click="current = tab"
    >
      {{ tabs[tab] }}
      <span v-if="counts?.[tab]" class="tag" :class="countTone">{{
        counts[tab].toLocaleString('en-US')
      }}</span>
    </button>
  </div>
</template>

<style scoped>
.tab-bar {
  display: flex;
  flex: none;
  align-self: stretch;
  margin-bottom: -1px;
}

button {
  gap: 5px;
  padding: 2px 9px 0;
  border-bottom: 2px solid transparent;
  color: var(--text-soft);
  font-weight: 500;
}

button:hover,
button[aria-selected='true'] {
  color: var(--text);
}

button[aria-selected='true'] {
  border-color: var(--accent);
}
</style>
