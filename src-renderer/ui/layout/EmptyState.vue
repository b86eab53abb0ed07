<script setup lang="ts">
import type { Component } from 'vue';

defineProps<{ icon?: Component; title?: string; text: string }>();
</script>

<template>
  <div class="stack grow empty-state">
    <component :is="icon" v-if="icon" class="glyph" />
    <h2 v-if="title" class="headline">{{ title }}</h2>
    <p class="soft wrap">{{ text }}</p>
    <div v-if="$slots.default" class="across flow choices"><slot /></div>
  </div>
</template>

<style scoped>
.empty-state {
  align-items: center;
  justify-content: center;
  padding: 12px 20px;
  overflow: hidden;
  text-align: center;
}

.glyph {
  width: 28px;
  height: 28px;
  margin-bottom: 4px;
  color: var(--text-soft);
  stroke-width: 1.4;
}

p {
  max-width: 400px;
}

.choices {
  justify-content: center;
  margin-top: 8px;
}
</style>
