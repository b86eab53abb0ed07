<script setup lang="ts">
import { LINE_SIGNS, LINE_TAGS, markChangedWords } from '@common/diff/mismatch-view';
import { plural } from '@common/text/words';
import type { MarkedLine } from '@protocol';
import { computed, ref } from 'vue';
import MarkedWords from '../../../ui/values/MarkedWords.vue';

const MEANINGS = { same: '', removed: 'Expected ', added: 'Got ' } as const;

const props = defineProps<{ lines: MarkedLine[]; label: string }>();
const whole = ref(false);
const worded = computed(() => markChangedWords(props.lines));
const differs = computed(() => props.lines.some(({ mark }) => mark !== 'same'));
const shown = computed(() =>
  worded.value.filter(({ mark }) => whole.value || !differs.value || mark !== 'same'),
);
</script>

<!-- Where any line differs, the others are left out until they are asked for. -->
<template>
  <div class="lines" :class="{ differs }" role="group" :aria-label="label">
    <template v-for="({ mark, kind, pieces }, index) in shown" :key="index">
      <span class="soft kind">{{ kind }}</span>
      <component :is="LINE_TAGS[mark]" class="wrap words" :data-sign="LINE_SIGNS[mark]"
        ><span class="unseen">{{ MEANINGS[mark] }}</span
        ><MarkedWords :pieces="pieces"
      /></component>
    </template>
    <button v-if="shown.length < lines.length" type="button" class="link rest" @click="whole = true">
      Show the {{ plural(lines.length - shown.length, 'unchanged line') }}
    </button>
  </div>
</template>

<style scoped>
.lines {
  display: grid;
  grid-template-columns: auto minmax(0, 1fr);
  gap: 2px 6px;
  align-items: baseline;
  padding: 5px 7px;
  border: 1px solid var(--border);
  border-radius: var(--radius);
  background: var(--bg);
  font-size: 11.5px;
}

.kind {
  font-size: 10.5px;
}

.words {
  position: relative;
}

.differs .words {
  padding-left: 13px;
}

.words::before {
  position: absolute;
  left: 3px;
  content: attr(data-sign);
}

.rest {
  grid-column: 1 / 3;
}
</style>
