<script setup lang="ts">
import { FileDown, Play, Plus, Square } from '@lucide/vue';
import { computed } from 'vue';
import IconButton from '../../../controls/IconButton.vue';
import TextButton from '../../../controls/TextButton.vue';
import FilterField from '../../../ui/fields/FilterField.vue';
import EmptyState from '../../../ui/layout/EmptyState.vue';
import ListHeading from '../../../ui/layout/ListHeading.vue';
import VirtualList from '../../../ui/layout/VirtualList.vue';
import { scenarioKey, useScenarios } from '../scenarios-store';
import { useSuite } from '../suite-store';
import FindingList from './FindingList.vue';
import ScenarioRow from './ScenarioRow.vue';

const COUNTED = {
  failed: 'failed',
  invalid: 'with errors',
  passed: 'passed',
  stopped: 'stopped',
  outOfDate: 'out of date',
  idle: 'not run',
};

const scenarios = useScenarios();
const suite = useSuite();

const tally = computed(() => {
  const skipped = suite.shown.reduce((sum, one) => sum + one.skipped, 0);
  // A scenario that was edited after its run counts as neither passed nor failed.
  const states = suite.shown.map(({ state, outOfDate }) =>
    outOfDate && state !== 'invalid' ? 'outOfDate' : state,
  );
  const counts = Object.entries(COUNTED).map(
    ([counted, words]) => [states.filter((state) => state === counted).length, words] as const,
  );
  return [...counts, [skipped, skipped === 1 ? 'check skipped' : 'checks skipped'] as const]
    .flatMap(([count, words]) => (count > 0 ? [`${count}\u00a0${words.replaceAll(' ', '\u00a0')}`] : []))
    .join(', ');
});
</script>

<template>
  <section class="pane" aria-label="Scenario list">
    <FindingList />
    <ListHeading title="Scenarios">
      <IconButton
        :icon="FileDown"
        label="Save the suite's report"
        :disabled="
          scenarios.progress !== null ||
          suite.selected.every(({ state }) => state === 'idle' || state === 'invalid')
        "
        :run="() => suite.saveReport(suite.selected)"
      />
      <IconButton :icon="Plus" label="New scenario" command="new-scenario" />
    </ListHeading>
    <EmptyState v-if="suite.all.length === 0" text="No scenarios yet." />
    <template v-else>
      <div class="stack fixed controls">
        <div v-if="scenarios.progress" class="across">
          <progress
            class="grow"
            aria-label="Progress of the suite"
            :value="scenarios.progress.finished"
            :max="scenarios.progress.total"
          />
          <span class="soft numeric"
            >{{ scenarios.progress.finished }} of {{ scenarios.progress.total }}</span
          >
          <IconButton :icon="Square" label="Stop the suite" :run="suite.stop" />
        </div>
        <div v-else class="across flow" style="gap: 4px">
          <TextButton
            :icon="Play"
            :label="`Run ${suite.selected.length === suite.all.length ? 'all' : suite.selected.length}`"
            command="run-suite"
          />
          <TextButton v-if="suite.failed.length > 0" label="Run failed" command="run-failed" />
        </div>
        <FilterField v-model="suite.filter" label="Filter the scenarios" />
        <div v-if="suite.tags.length > 0" class="across flow tags" role="group" aria-label="Tags">
          <button
            v-for="tag in suite.tags"
            :key="tag"
            type="button"
            class="btn small"
            :aria-pressed="suite.pressedTags.has(tag)"
            @click="suite.toggleTag(tag)"
          >
            <span class="clip">{{ tag }}</span>
          </button>
        </div>
      </div>
      <EmptyState v-if="suite.shown.length === 0" text="No scenario matches." />
      <VirtualList
        v-else
        v-slot="{ item }"
        class="inset"
        label="Scenarios"
        :items="suite.shown"
        :key-of="scenarioKey"
        :current="scenarios.key"
        :row-height="45"
        measured
      >
        <ScenarioRow :scenario="item" />
      </VirtualList>
      <p v-if="tally" class="soft fixed fine tally" role="status" aria-label="Results">{{ tally }}</p>
    </template>
  </section>
</template>

<style scoped>
.controls {
  padding: 0 10px 8px;
}

.tags {
  gap: 4px;
  max-height: 76px;
  overflow: auto;
}

.tags .btn {
  border-color: var(--border);
  border-radius: 11px;
  font-weight: 400;
}

.tally {
  padding: 8px 12px;
  border-top: 1px solid var(--border);
}
</style>
