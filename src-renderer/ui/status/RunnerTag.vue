<script setup lang="ts">
import type { Runner } from '@protocol';

defineProps<{ runner: Runner | null }>();

const ABOUT = {
  stub: 'A canned answer stands in for the module',
  attached: 'A process that was started by hand',
  debug: "Launched under Node's inspector",
};
</script>

<template>
  <span v-if="runner" class="tag violet" :title="ABOUT[runner]">{{ runner }}</span>
</template>
