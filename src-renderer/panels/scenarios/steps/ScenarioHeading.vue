<script setup lang="ts">
import { PAGES_NOT_DRAWN, skippedChecks, withSkipped } from '@common/text/run-outcome';
import { FileCode, Play, RotateCcw, Square, StepForward, Undo2 } from '@lucide/vue';
import type { Result } from '@protocol';
import { computed } from 'vue';
import IconButton from '../../../controls/IconButton.vue';
import MenuButton from '../../../controls/MenuButton.vue';
import TextButton from '../../../controls/TextButton.vue';
import { useCommands } from '../../../state/commands-store';
import { useNavigation } from '../../../state/navigation-store';
import { when } from '../../../ui/time';
import { useEdits } from '../editing/edits-store';
import { useFindings } from '../findings-store';
import { toneOfRun } from '../run-tones';
import { useScenarios } from '../scenarios-store';
import RunHistory from './RunHistory.vue';

const props = defineProps<{ run: Result<'scenario.get'> }>();
const navigation = useNavigation();
const scenarios = useScenarios();
const edits = useEdits();
const findings = useFindings();
const commands = useCommands();

const skipped = computed(() => skippedChecks(props.run));
const status = computed((): [words: string, tone: string] => {
  const { state, outOfDate } = props.run;
  if (edits.isUpdating || scenarios.isRecording) return [edits.isUpdating ? 'updating' : 'recording', 'blue'];
  const tone = outOfDate && scenarios.hasEnded ? 'grey' : toneOfRun(state, skipped.value);
  return [state === 'idle' ? 'not run' : withSkipped(state, skipped.value), tone];
});

async function toggleFile(): Promise<void> {
  if (navigation.editingScenario) navigation.go({ editingScenario: false });
  else await scenarios.openFile();
}
</script>

<template>
  <div class="block fixed">
    <div class="across from-top" :class="{ flow: skipped > 0 }">
      <h2 class="strong wrap" style="flex: 1 1 auto">{{ run.name }}</h2>
      <span class="tag" :class="status[1]" role="status" aria-label="State of the run">{{ status[0] }}</span>
    </div>
    <p v-if="run.description" class="soft wrap">{{ run.description }}</p>
    <div class="across flow" style="gap: 4px">
      <TextButton
        class="primary"
        :icon="Play"
        :label="run.state === 'paused' && !scenarios.isRecording ? 'Continue' : 'Run'"
        command="run-scenario"
      />
      <TextButton
        :icon="StepForward"
        label="Step"
        :disabled="commands.get('run-scenario').disabled"
        :run="scenarios.step"
      />
      <IconButton
        v-if="run.story !== null"
        :icon="RotateCcw"
        label="Restart"
        :disabled="scenarios.isRecording || edits.isUpdating"
        :run="() => scenarios.run({ restart: true })"
      />
      <IconButton
        v-if="(scenarios.isBusy || run.state === 'paused') && !scenarios.isRecording"
        :icon="Square"
        label="Stop the run"
        :run="scenarios.stop"
      />
      <div class="across editing">
        <IconButton v-if="edits.can.undo" :icon="Undo2" label="Undo" command="undo" />
        <IconButton
          :icon="FileCode"
          label="Edit"
          title="Edit the file"
          :aria-pressed="navigation.editingScenario"
          :run="toggleFile"
        />
        <MenuButton label="Scenario actions" :items="commands.inMenu('scenario')" />
      </div>
    </div>
    <template v-if="run.pages && scenarios.hasEnded">
      <p v-if="!run.pages.drawn" class="soft wrap">{{ PAGES_NOT_DRAWN }}</p>
      <p v-for="warning in run.pages.warnings" :key="warning" class="note amber">{{ warning }}</p>
    </template>
    <RunHistory v-if="run.history.length > 0" :runs="run.history" :trend="run" />
  </div>
  <p v-if="findings.isChosen" class="banner violet">
    <span class="grow">Not in the suite</span>
    <TextButton class="small" label="Keep it" :run="() => findings.keep(run.file)" />
    <TextButton class="small" label="Discard" :run="() => findings.discard(run)" />
  </p>
  <p v-if="scenarios.earlier !== undefined" class="banner violet">
    <span class="grow">The run of {{ when(run.startedAt ?? 0) }}</span>
    <TextButton class="small" label="Back to the latest" @click="scenarios.earlier = undefined" />
  </p>
  <p v-else-if="run.outOfDate && scenarios.hasEnded" class="banner amber">
    Out of date: it has been edited since this run.
  </p>
</template>

<style scoped>
.editing {
  gap: 0;
  margin: 0 -6px 0 auto;
}
</style>
