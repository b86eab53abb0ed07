<script setup lang="ts">
import { SplitterResizeHandle } from 'reka-ui';

defineProps<{ label: string }>();
</script>

<template>
  <SplitterResizeHandle class="split-handle" :aria-label="label" />
</template>

<style scoped>
.split-handle {
  z-index: 5;
  flex: 0 0 1px;
  outline: none;
  background: var(--border);
}

.split-handle:focus-visible,
.split-handle[data-state='hover'],
.split-handle[data-state='drag'] {
  background: var(--accent);
  box-shadow: 0 0 0 1px var(--accent);
}
</style>
