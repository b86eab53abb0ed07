<script setup lang="ts">
import { contrast } from '@common/diff/word-diff';
import { plural } from '@common/text/words';
import { CircleX } from '@lucide/vue';
import type { StoryFailure } from '@protocol';
import { computed, onMounted } from 'vue';
import TextButton from '../../controls/TextButton.vue';
import { useComparison } from '../../state/comparison-store';
import { useNavigation } from '../../state/navigation-store';
import { useSelection } from '../../state/selection-store';
import { visible } from '../../ui/text';
import MarkedWords from '../../ui/values/MarkedWords.vue';

const props = defineProps<{ failure: StoryFailure }>();
const comparison = useComparison();
const navigation = useNavigation();
const selection = useSelection();

const differences = computed(() =>
  (props.failure.differences ?? []).map((difference) => ({
    ...difference,
    ...contrast(difference.expected ?? '', difference.actual ?? ''),
  })),
);
const isShown = computed(
  () => navigation.layout === 'both' && selection.current?.until === props.failure.until,
);

function show(): void {
  const { seq, until } = props.failure;
  if (!seq) return;
  comparison.end();
  navigation.go({ layout: 'both' });
  selection.jumpTo(seq, until);
}

// If the user came here for another event or for a comparison, that stays in view.
onMounted(() => {
  if (!selection.jumpRequest.isPending() && !selection.current && !comparison.current) show();
});
</script>

<template>
  <section class="banner red from-top" aria-label="Failure">
    <CircleX />
    <div class="scroll words" tabindex="0" role="group" aria-label="What went wrong">
      <TextButton v-if="failure.seq && !isShown" class="small" label="Show the failure" @click="show" />
      <p class="wrap">
        <b>{{ visible(failure.headline) }}</b><template v-if="failure.step"
          >: {{ visible(failure.step) }}</template
        >
      </p>
      <p v-if="failure.message" class="wrap plain">{{ visible(failure.message) }}</p>
      <ul v-if="differences.length > 0" class="across flow" aria-label="Differences">
        <li
          v-for="({ where, expected, actual, before, after }, index) in differences"
          :key="index"
          class="across flow"
        >
          <span v-if="where" class="mono wrap plain">{{ visible(where) }}</span>
          <span v-if="expected !== undefined" class="soft wrap">
            {{ actual === undefined ? 'missing' : 'expected' }}
            <del class="mono wrap"><MarkedWords :pieces="before" /></del>
          </span>
          <span v-if="actual !== undefined" class="soft wrap">
            {{ expected === undefined ? 'unexpected' : 'got' }}
            <ins class="mono wrap"><MarkedWords :pieces="after" /></ins>
          </span>
        </li>
      </ul>
      <p v-if="failure.more" class="soft wrap">
        And {{ plural(failure.more, 'more difference') }}: see the logs.
      </p>
    </div>
  </section>
</template>

<style scoped>
.banner {
  flex-wrap: nowrap;
  align-items: flex-start;
  padding-block: 7px;
}

.words {
  min-width: 0;
  max-height: 17vh;
}

.btn {
  float: right;
  margin-left: 8px;
}

.plain {
  color: var(--text);
}

ul,
li {
  align-items: baseline;
  gap: 2px 6px;
}

ul {
  column-gap: 20px;
  margin-top: 2px;
}

del,
ins {
  padding-inline: 4px;
  background: var(--bg);
}
</style>
