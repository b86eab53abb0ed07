<script setup lang="ts">
/** With `pick`, the text can be clicked to expect it. */
const props = defineProps<{ text: string; pick?: () => void }>();

/** Selecting text by dragging also fires a click, which is ignored. */
function onClick(): void {
  if (document.getSelection()?.isCollapsed !== false) props.pick?.();
}
</script>

<!-- A button element would not break across lines with the text around it. -->
<template>
  <span
    v-if="pick"
    class="pickable"
    role="button"
    tabindex="0"
    title="Expect this, or its absence"
    @click="onClick"
    @keydown.enter.space.prevent="pick"
    >{{ text }}</span
  >
  <span v-else>{{ text }}</span>
</template>

<style scoped>
.pickable {
  border-radius: 3px;
  outline-offset: 1px;
  cursor: pointer;
}

.pickable:hover {
  outline: 1px dashed var(--accent);
  background: var(--blue-bg);
}
</style>
