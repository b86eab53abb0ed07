<script setup lang="ts">
import type { Thrown } from '@protocol';
import { computed } from 'vue';
import { visible } from '../../ui/text';

const props = defineProps<{ excerpt: NonNullable<Thrown['excerpt']> }>();

/** The panel is narrow, so the indentation that all lines share is left out. */
const lines = computed(() => {
  const all = props.excerpt.lines.map((text) => text.replaceAll('\t', '  '));
  const indent = Math.min(...all.filter((text) => text.trim()).map((text) => text.search(/\S/)));
  return all.map((text, index) => ({
    number: props.excerpt.firstLine + index,
    text: visible(text.slice(indent)),
  }));
});
</script>

<template>
  <div class="outlined excerpt mono" role="group" :aria-label="`Lines of ${excerpt.file}`">
    <div v-for="{ number, text } in lines" :key="number" :aria-current="number === excerpt.line || undefined">
      <span class="soft">{{ number }}</span><code>{{ text }}</code>
    </div>
  </div>
  <p v-if="excerpt.outdated" class="amber toned">
    The file had changed since this process began, so it ran other lines.
  </p>
</template>

<style scoped>
.excerpt {
  padding: 3px 0;
  background: var(--bg);
  overflow-wrap: anywhere;
  white-space: pre-wrap;
}

.excerpt > div {
  display: flex;
  gap: 8px;
  padding-right: 8px;
}

.excerpt span {
  flex: none;
  min-width: 26px;
  text-align: right;
  user-select: none;
}

/* Only the faulty line wraps, so that long ones above it do not push it out of sight. */
.excerpt > :not([aria-current]) code {
  overflow: hidden;
  text-overflow: ellipsis;
  white-space: pre;
}

[aria-current] {
  background: var(--red-bg);
  box-shadow: inset 2px 0 var(--red);
}
</style>
