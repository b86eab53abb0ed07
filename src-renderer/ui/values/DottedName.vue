<script setup lang="ts">
// A name that wraps after its dots and slashes, and not within a word.
defineProps<{ name: string }>();
</script>

<template>
  <template v-for="(piece, place) in name.split(/(?<=[./_#])/)" :key="place">{{ piece }}<wbr /></template>
</template>
