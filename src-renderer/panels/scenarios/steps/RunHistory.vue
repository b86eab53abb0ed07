<script setup lang="ts">
import { withSkipped } from '@common/text/run-outcome';
import { listOf } from '@common/text/words';
import type { PastRun, Trend } from '@protocol';
import { computed } from 'vue';
import { when } from '../../../ui/time';
import { toneOfRun } from '../run-tones';
import RunStateIcon from '../RunStateIcon.vue';
import { useScenarios } from '../scenarios-store';

/** The runs are newest first. */
const props = defineProps<{ runs: PastRun[]; trend: Trend }>();
const scenarios = useScenarios();

const changesIn = ({ changed }: PastRun): string =>
  listOf(
    changed.map((what) => `the ${what}`),
    'and',
  );

const verdict = computed(() => {
  const { flaky, failingSince } = props.trend;
  if (flaky) return 'Flaky: it has failed and then passed, with nothing changed.';
  const first = props.runs.find(({ startedAt }) => startedAt === failingSince);
  if (!first || first === props.runs.at(-1)) return undefined;
  return `Failing since ${when(first.startedAt)}${first.changed.length > 0 ? `, after a change to ${changesIn(first)}` : ''}.`;
});
</script>

<template>
  <p v-if="verdict" class="toned" :class="trend.flaky ? 'amber' : 'red'">{{ verdict }}</p>
  <details>
    <summary class="soft">
      History
      <span class="strip" aria-hidden="true"
        ><i v-for="{ id, state, skipped } in runs" :key="id" :class="[toneOfRun(state, skipped), state]"
      /></span>
    </summary>
    <ul class="runs" aria-label="History">
      <li v-for="(run, place) in runs" :key="run.id">
        <button
          type="button"
          class="item"
          :aria-current="run.id === (scenarios.earlier ?? runs[0]?.id)"
          :title="run.failedAt ? `Failed at: ${run.failedAt}` : withSkipped(run.state, run.skipped)"
          @click="scenarios.earlier = place === 0 ? undefined : run.id"
        >
          <RunStateIcon :state="run.state" :skipped="run.skipped" />
          <span class="numeric fixed">{{ when(run.startedAt) }}</span>
          <span class="soft clip"
            >{{ run.state
            }}{{ run.changed.length > 0 ? `, ${listOf(run.changed, 'and')} changed` : '' }}</span
          >
        </button>
      </li>
    </ul>
  </details>
</template>

<style scoped>
/* Oldest first. A failure is taller too, for those who cannot tell the colours apart. */
.strip {
  display: inline-flex;
  flex-direction: row-reverse;
  align-items: flex-end;
  gap: 2px;
  margin-left: 4px;
}

i {
  width: 5px;
  height: 6px;
  border-radius: 1px;
  background: var(--tone);
}

.failed {
  height: 11px;
}

.runs {
  max-height: 136px;
  margin: 4px -6px 0;
  overflow: auto;
}
</style>
