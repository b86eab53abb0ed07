<script setup lang="ts">
import { describeCoverage, describeExploration } from '@common/text/exploration-words';
import { Square } from '@lucide/vue';
import IconButton from '../../../controls/IconButton.vue';
import TextButton from '../../../controls/TextButton.vue';
import ListHeading from '../../../ui/layout/ListHeading.vue';
import { useFindings } from '../findings-store';
import ScenarioRow from './ScenarioRow.vue';

const findings = useFindings();
</script>

<template>
  <section
    v-if="findings.exploration || findings.list.length + findings.discarded.length > 0"
    class="findings"
    aria-label="Findings"
  >
    <ListHeading title="Findings" />
    <div class="scroll">
      <div v-if="findings.exploration?.state === 'running'" class="fine status">
        <div class="across">
          <progress
            class="grow"
            aria-label="Progress of the exploration"
            :value="findings.exploration.progress"
          />
          <IconButton :icon="Square" label="Stop exploring" :run="findings.stop" />
        </div>
        <p class="soft clip">Exploring {{ findings.exploration.running.join(', ') }}</p>
      </div>
      <details v-else-if="findings.exploration" class="fine status">
        <summary>
          <span role="status" aria-label="Result of the exploration">{{
            describeExploration(findings.exploration)
          }}</span>
        </summary>
        <div v-for="one in findings.exploration.coverage" :key="one.url" class="wrap covered">
          <p class="strong">{{ one.module }}</p>
          <p class="soft">{{ describeCoverage(one) }}</p>
          <p v-for="{ message } in one.notCovered" :key="message" class="toned amber">
            Not covered: {{ message }}
          </p>
        </div>
      </details>
      <ul v-if="findings.list.length > 0" class="rows" aria-label="Findings">
        <li v-for="finding in findings.list" :key="finding.file"><ScenarioRow :scenario="finding" /></li>
      </ul>
      <p v-for="(finding, place) in findings.discarded" :key="place" class="across fine status">
        <span class="soft grow clip" :title="finding.name">Discarded “{{ finding.name }}”</span>
        <TextButton class="small" label="Undo" :run="() => findings.restore(finding)" />
      </p>
    </div>
  </section>
</template>

<style scoped>
.findings {
  display: flex;
  flex: none;
  flex-direction: column;
  max-height: 50%;
  border-bottom: 1px solid var(--border);
}

.status {
  padding: 0 10px 8px 12px;
}

.covered {
  margin-top: 6px;
}

.rows {
  padding: 0 6px 6px;
}
</style>
