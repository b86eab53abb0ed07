<script setup lang="ts">
import { computed } from 'vue';
import ActionButton from '../../../controls/ActionButton.vue';
import { when } from '../../../ui/time';
import RunStateIcon from '../RunStateIcon.vue';
import { scenarioKey, useScenarios, type Listed } from '../scenarios-store';
import { useSuite } from '../suite-store';

const props = defineProps<{ scenario: Listed }>();
const scenarios = useScenarios();
const suite = useSuite();

const remarks = computed(() => {
  const { state, queued, outOfDate, flaky, failingSince, skipped } = props.scenario;
  const all: [words: string | false, tone: string][] = [
    [queued && 'queued', 'blue'],
    [state === 'invalid' && 'has errors', 'red'],
    [outOfDate && 'out of date', 'amber'],
    [flaky && 'flaky', 'amber'],
    [state === 'failed' && failingSince !== null && `failing since ${when(failingSince)}`, 'red'],
    [skipped > 0 && `${skipped} skipped`, 'amber'],
  ];
  const own = all.flatMap(([words, tone]) => (words ? [{ words, tone }] : []));
  const rest = [...(own.length > 0 ? [] : [state === 'idle' ? 'not run' : state]), ...props.scenario.tags];
  return [...own, ...rest.map((words) => ({ words, tone: 'grey' }))];
});
</script>

<template>
  <div class="item split scenario" :class="{ chosen: scenarioKey(scenario) === scenarios.key }">
    <ActionButton
      class="grow from-top main"
      :aria-current="scenarioKey(scenario) === scenarios.key"
      :title="`${scenario.name}\n${scenario.file}`"
      :run="() => scenarios.show(scenario)"
    >
      <RunStateIcon
        :state="scenario.state"
        :skipped="scenario.skipped"
        :class="{ faded: scenario.outOfDate || scenario.queued }"
      />
      <span class="wrap name">{{ scenario.name }}</span>
      <span class="clip soft fine remarks"
        ><template v-for="({ words, tone }, place) in remarks" :key="place"
          >{{ place > 0 ? ' · ' : '' }}<span class="toned" :class="tone">{{ words }}</span></template
        ></span
      >
    </ActionButton>
    <input
      v-if="!scenario.finding"
      type="checkbox"
      :class="{ spare: suite.ticked.size === 0 }"
      :aria-label="`Select ${scenario.name}`"
      :checked="suite.ticked.has(scenarioKey(scenario))"
      @change="suite.toggleTick(scenario)"
    />
  </div>
</template>

<style scoped>
.scenario {
  align-items: flex-start;
}

.chosen {
  background: var(--bg-selected);
}

.main {
  display: grid;
  grid-template-columns: 14px minmax(0, 1fr);
  gap: 0 7px;
  padding: 5px 0 5px 8px;
  border-radius: var(--radius);
}

.faded {
  opacity: 0.5;
}

.remarks {
  grid-column: 2;
}

.scenario input {
  margin-top: 8px;
}

.scenario:not(:hover, :focus-within) .spare {
  opacity: 0;
}
</style>
