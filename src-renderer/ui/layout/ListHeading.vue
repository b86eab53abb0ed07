<script setup lang="ts">
defineProps<{ title: string }>();
</script>

<template>
  <div class="bar list-heading">
    <h2 class="caption grow clip">{{ title }}</h2>
    <slot />
  </div>
</template>

<style scoped>
.list-heading {
  gap: 2px;
  padding-left: 12px;
  border: 0;
}
</style>
