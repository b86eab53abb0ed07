<script setup lang="ts" generic="T extends string">
import { focusById } from './focus';

const current = defineModel<T>({ required: true });
const props = defineProps<{
  label: string;
  tabs: { id: T; title: string; count?: number; tone?: string }[];
}>();

const idOf = (tab: T): string => `tab-${props.label}-${tab}`.replaceAll(' ', '-');

/** A tab is focused by its id, since showing another tab may mount this bar again. */
async function step(by: number): Promise<void> {
  const { tabs } = props;
  const place = (tabs.findIndex(({ id }) => id === current.value) + by + tabs.length) % tabs.length;
  const next = tabs[place]?.id ?? current.value;
  current.value = next;
  await focusById(idOf(next));
}
</script>

<template>
  <div class="tab-bar" role="tablist" :aria-label="label" @keydown.left="step(-1)" @keydown.right="step(1)">
    <button
      v-for="tab in tabs"
      :id="idOf(tab.id)"
      :key="tab.id"
      type="button"
      role="tab"
      :aria-selected="tab.id === current"
      :tabindex="tab.id === current ? 0 : -1"
      @click="current = tab.id"
    >
      {{ tab.title }}
      <span v-if="tab.count" class="tag" :class="tab.tone ?? 'grey'">{{
        tab.count.toLocaleString('en-US')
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
  display: flex;
  align-items: center;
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
