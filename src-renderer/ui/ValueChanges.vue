<script setup lang="ts">
import { truncate } from '@common/words';
import type { Change, Json } from '@protocol';
import { visible } from './text';

defineProps<{ changes: Change[] }>();

const brief = (value: Json | undefined): string =>
  value === undefined ? 'absent' : truncate(JSON.stringify(value), 160);
</script>

<template>
  <ul class="stack" style="gap: 3px">
    <li v-for="({ where, before, after }, index) in changes" :key="index" class="mono wrap">
      <span class="soft">{{ visible(where) }}</span> <del>{{ brief(before) }}</del> →
      <ins>{{ brief(after) }}</ins>
    </li>
  </ul>
</template>

<style scoped>
/* A value that fits a line is not broken over two. */
del,
ins {
  display: inline-block;
  max-width: 100%;
  vertical-align: top;
}
</style>
