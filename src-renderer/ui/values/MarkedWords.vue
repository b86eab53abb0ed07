<script setup lang="ts">
import type { Piece } from '@common/diff/word-diff';
import { visible } from '../text';

defineProps<{ pieces: Piece[] }>();
</script>

<!-- Use it inside a `del` or an `ins`, whose colour it takes. -->
<template>
  <span v-for="({ text, changed }, index) in pieces" :key="index" :class="{ changed }">{{
    visible(text)
  }}</span>
</template>

<style scoped>
.changed:not(:only-child) {
  font-weight: 700;
  text-decoration: underline;
  text-underline-offset: 2px;
}
</style>
