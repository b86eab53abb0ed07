<script setup lang="ts">
import { styledRuns } from '@common/text/terminal-text';
import { computed } from 'vue';
import { visible } from '../../ui/text';
import type { SourceMention } from './source-mentions';

const COLORS = {
  red: 'var(--red)',
  green: 'var(--green)',
  yellow: 'var(--amber)',
  blue: 'var(--blue)',
  magenta: 'var(--magenta)',
  cyan: 'var(--cyan)',
};
/** A line that changes colour more often than this is drawn plain from there on, to bound its cost. */
const MOST_RUNS = 500;

const props = defineProps<{ line: string; findMentions: (text: string) => SourceMention[] }>();
defineEmits<{ open: [mention: SourceMention, inOwnEditor: boolean] }>();
const runs = computed(() => {
  const all = styledRuns(props.line);
  const rest = all.splice(MOST_RUNS).map(({ text }) => text);
  return rest.length > 0 ? [...all, { text: rest.join(''), color: null, bold: false }] : all;
});

/** The runs, cut where a mention of a source begins or ends. A mention may span several colours. */
const parts = computed(() => {
  const plain = runs.value.map(({ text }) => text).join('');
  const between = (start: number, end: number): typeof runs.value => {
    let at = 0;
    return runs.value.flatMap((run) => {
      const text = run.text.slice(Math.max(0, start - at), Math.max(0, end - at));
      at += run.text.length;
      return text ? [{ ...run, text }] : [];
    });
  };
  const mentions = props.findMentions(plain);
  return [...mentions, undefined].map((mention, index) => ({
    before: between(mentions[index - 1]?.end ?? 0, mention?.start ?? plain.length),
    mention,
  }));
});
</script>

<template>
  <template v-for="({ before, mention }, place) in parts" :key="place"
    ><span
      v-for="({ text, color, bold }, index) in before"
      :key="index"
      :class="{ strong: bold }"
      :style="color && { color: COLORS[color] }"
      >{{ visible(text) }}</span
    ><a
      v-if="mention"
      href="#"
      :title="`${mention.file}\nWith Alt, it opens in your own editor`"
      @click.prevent="$emit('open', mention, $event.altKey)"
      >{{ visible(mention.label) }}</a
    ></template
  >
</template>

<style scoped>
a {
  color: inherit;
  text-underline-offset: 2px;
}

a:hover {
  color: var(--accent);
}
</style>
