<script setup lang="ts">
import type { ComparedLine } from '@protocol';
import { computed, nextTick } from 'vue';
import { useComparison, type Compared } from '../../state/comparison-store';
import { useSelection } from '../../state/selection-store';
import { useStories } from '../../state/stories-store';
import FactRow from '../../ui/layout/FactRow.vue';
import { visible } from '../../ui/text';
import ValueChanges from '../../ui/values/ValueChanges.vue';

const props = defineProps<{ compared: Compared; line: ComparedLine }>();
const comparison = useComparison();
const selection = useSelection();
const stories = useStories();

const sides = computed(() =>
  (['a', 'b'] as const).flatMap((side) => {
    const found = props.line[side];
    return found ? [{ ...found, side, story: props.compared[side] }] : [];
  }),
);
const shown = computed(() => sides.value.at(-1));
const label = computed(() => {
  if (!props.line.difference) return 'same';
  return sides.value.length > 1 ? 'changed' : 'only in one';
});

async function showEvent(story: string, seq: number): Promise<void> {
  stories.select(story);
  comparison.end();
  await nextTick();
  selection.jumpTo(seq);
}
</script>

<template>
  <section v-if="shown" class="block" aria-label="Difference">
    <div class="across">
      <span class="tag" :class="line.difference ? 'amber' : 'grey'">{{ label }}</span>
      <h2 class="grow mono strong wrap">{{ shown.title }}</h2>
    </div>
    <dl class="facts">
      <FactRow label="Instance">{{ shown.lane || 'the console' }}</FactRow>
      <FactRow label="What">{{ shown.label }}</FactRow>
    </dl>
    <template v-if="line.changes.length > 0">
      <p class="soft wrap">
        From <del>{{ compared.a }}</del> to <ins>{{ compared.b }}</ins>:
      </p>
      <ValueChanges :changes="line.changes" />
    </template>
    <template v-else>
      <p v-if="line.difference && sides.length > 1">This happened in both, but in another order.</p>
      <p v-else-if="line.difference" class="wrap">
        This happened only in <b class="strong">{{ shown.story }}</b>.
      </p>
      <p class="soft wrap">{{ visible(shown.detail) }}</p>
    </template>
    <div class="across flow">
      <button
        v-for="{ side, story, seq } in sides"
        :key="side"
        type="button"
        class="btn small"
        @click="showEvent(story, seq)"
      >
        <span class="clip">Show in {{ story }}</span>
      </button>
    </div>
  </section>
</template>
