<script setup lang="ts">
import { skippedChecks, withSkipped } from '@common/text/run-outcome';
import { Ellipsis, FileCode, Play, RotateCcw, Square, StepForward, Undo2 } from '@lucide/vue';
import type { Result } from '@protocol';
import { computed } from 'vue';
import IconButton from '../../controls/IconButton.vue';
import MenuButton from '../../controls/MenuButton.vue';
import { useNavigation } from '../../state/navigation-store';
import { useToasts } from '../../state/toasts-store';
import { when } from '../../ui/time';
import { useEdits } from './edits-store';
import { useFindings } from './findings-store';
import { toneOfRun } from './run-tones';
import RunHistory from './RunHistory.vue';
import { useScenarioActions } from './scenario-actions';
import { useScenarios } from './scenarios-store';

const props = defineProps<{ run: Result<'scenario.get'> }>();
const navigation = useNavigation();
const toasts = useToasts();
const scenarios = useScenarios();
const edits = useEdits();
const findings = useFindings();
const actions = useScenarioActions();

const skipped = computed(() => skippedChecks(props.run));
const isUpdating = computed(() => edits.updating === scenarios.key);
const isOccupied = computed(() => scenarios.isBusy || scenarios.isRecording || isUpdating.value);
const hasEnded = computed(() => ['passed', 'failed', 'stopped'].includes(props.run.state));
const status = computed((): [words: string, tone: string] => {
  const { state, outOfDate } = props.run;
  if (isUpdating.value || scenarios.isRecording) return [isUpdating.value ? 'updating' : 'recording', 'blue'];
  const tone = outOfDate && hasEnded.value ? 'grey' : toneOfRun(state, skipped.value);
  return [state === 'idle' ? 'not run' : withSkipped(state, skipped.value), tone];
});

function toggleFile(): void {
  if (navigation.editingScenario) navigation.go({ editingScenario: false });
  else void toasts.attempt(() => scenarios.openFile());
}
</script>

<template>
  <div class="block heading">
    <div class="across" :class="{ flow: skipped > 0 }" style="align-items: flex-start">
      <h2 class="strong wrap" style="flex: 1 1 auto">{{ run.name }}</h2>
      <span class="tag" :class="status[1]" role="status" aria-label="State of the run">{{ status[0] }}</span>
    </div>
    <p v-if="run.description" class="soft wrap">{{ run.description }}</p>
    <div class="across flow" style="gap: 4px">
      <button
        type="button"
        class="btn primary"
        :disabled="isOccupied"
        @click="toasts.attempt(() => scenarios.run())"
      >
        <Play />{{ run.state === 'paused' && !scenarios.isRecording ? 'Continue' : 'Run' }}
      </button>
      <button type="button" class="btn" :disabled="isOccupied" @click="toasts.attempt(scenarios.step)">
        <StepForward />Step
      </button>
      <IconButton
        v-if="run.story !== null"
        :icon="RotateCcw"
        label="Restart"
        :disabled="scenarios.isRecording || isUpdating"
        @click="toasts.attempt(() => scenarios.run({ restart: true }))"
      />
      <IconButton
        v-if="(scenarios.isBusy || run.state === 'paused') && !scenarios.isRecording"
        :icon="Square"
        label="Stop the run"
        @click="toasts.attempt(scenarios.stop)"
      />
      <div class="across editing">
        <IconButton
          v-if="edits.can.undo"
          :icon="Undo2"
          label="Undo"
          :disabled="!edits.allowed"
          @click="toasts.attempt(() => edits.move('undo'))"
        />
        <IconButton
          :icon="FileCode"
          label="Edit"
          title="Edit the file"
          :aria-pressed="navigation.editingScenario"
          @click="toggleFile"
        />
        <MenuButton label="Scenario actions" :items="actions.forScenario()"><Ellipsis /></MenuButton>
      </div>
    </div>
    <RunHistory v-if="run.history.length > 0" :runs="run.history" :trend="run" />
  </div>
  <p v-if="findings.isChosen" class="banner violet">
    <span class="grow">Not in the suite</span>
    <button type="button" class="btn small" @click="toasts.attempt(() => findings.keep(run.file))">
      Keep it
    </button>
    <button type="button" class="btn small" @click="toasts.attempt(() => findings.discard(run.file))">
      Discard
    </button>
  </p>
  <p v-if="scenarios.earlier !== undefined" class="banner violet">
    <span class="grow">The run of {{ when(run.startedAt ?? 0) }}</span>
    <button type="button" class="btn small" @click="scenarios.earlier = undefined">Back to the latest</button>
  </p>
  <p v-else-if="run.outOfDate && hasEnded" class="banner amber">
    Out of date: it has been edited since this run.
  </p>
</template>

<style scoped>
.heading {
  flex: none;
  border-bottom: 1px solid var(--border);
}

.editing {
  gap: 0;
  margin: 0 -6px 0 auto;
}
</style>
