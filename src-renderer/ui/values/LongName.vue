<script setup lang="ts">
import { computed } from 'vue';

/** Names often differ only at the end, so one that does not fit loses its middle. */
const props = defineProps<{ name: string }>();
// A short last word is kept, or else a few letters: ASCII only, since cutting other scripts can change them.
const parts = computed(
  () => /^(.{9,})([ ./_-][a-z\d]{1,6})$/i.exec(props.name) ?? /^(.{11,})([ -~]{4})$/.exec(props.name),
);
</script>

<template>
  <span v-if="parts" class="long-name" :data-start="parts[1]" :data-end="parts[2]"
    ><span class="unseen">{{ name }}</span></span
  >
  <span v-else class="clip">{{ name }}</span>
</template>

<style scoped>
.long-name {
  position: relative;
  display: flex;
  min-width: 0;
  overflow: hidden;
  white-space: pre;
}

/* Generated text with an empty alternative, so that screen readers and searches find the whole name once. */
.long-name::before {
  content: attr(data-start) / '';
  overflow: hidden;
  text-overflow: ellipsis;
}

.long-name::after {
  content: attr(data-end) / '';
}
</style>
