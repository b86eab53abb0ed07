<script setup lang="ts">
import { contrast, shorten, type Piece, type Sides } from '@common/diff/word-diff';
import type { Change, Json } from '@protocol';
import { computed } from 'vue';
import { visible } from '../text';
import MarkedWords from './MarkedWords.vue';

const BRIEF = 160;

const props = defineProps<{ changes: Change[] }>();

const whole = (value: Json | undefined): Piece[] => [
  { text: value === undefined ? 'absent' : JSON.stringify(value), changed: true },
];

function sidesOf({ before, after }: Change): Sides {
  return typeof before === typeof after && typeof before !== 'number' && before !== undefined
    ? contrast(JSON.stringify(before), JSON.stringify(after))
    : { before: whole(before), after: whole(after) };
}

const marked = computed(() => props.changes.map((change) => ({ where: change.where, ...sidesOf(change) })));
</script>

<template>
  <ul class="stack" style="gap: 3px">
    <li v-for="({ where, before, after }, index) in marked" :key="index" class="mono wrap">
      <span class="soft">{{ `${visible(where)} ` }}</span><del
        ><MarkedWords :pieces="shorten(before, BRIEF)"
      /></del>
      →
      <ins><MarkedWords :pieces="shorten(after, BRIEF)" /></ins>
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
