<script setup lang="ts">
const text = defineModel<string>({ default: '' });
defineProps<{ label: string }>();
</script>

<template>
  <input v-model="text" class="field" type="search" :aria-label="label" placeholder="Filter" />
</template>
