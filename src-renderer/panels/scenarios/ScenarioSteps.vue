<script setup lang="ts">
import { skippedChecks, withSkipped } from '@common/run-outcome';
import { FileDown, Play, RotateCcw, Square, StepForward } from '@lucide/vue';
import { computed } from 'vue';
import { useNavigation } from '../../state/navigation-store';
import { useOpenFiles } from '../../state/open-files-store';
import { useToasts } from '../../state/toasts-store';
import { useWorkspace } from '../../state/workspace-store';
import EmptyState from '../../ui/EmptyState.vue';
import IconButton from '../../ui/IconButton.vue';
import { useScenarios } from './scenarios-store';
import StepItem from './StepItem.vue';

const TONES: Record<string, string> = {
  passed: 'green',
  failed: 'red',
  invalid: 'red',
  waiting: 'amber',
  running: 'blue',
  paused: 'blue',
};

const navigation = useNavigation();
const toasts = useToasts();
const workspace = useWorkspace();
const openFiles = useOpenFiles();
const scenarios = useScenarios();
const run = computed(() => scenarios.current);
const busy = computed(() => run.value?.state === 'running' || run.value?.state === 'waiting');
const skipped = computed(() => (run.value ? skippedChecks(run.value) : 0));
const problems = computed(() => workspace.problems.filter(({ file }) => file === scenarios.file));
</script>

<template>
  <section class="pane" aria-label="Scenario">
    <template v-if="run">
      <div class="block" style="border-bottom: 1px solid var(--border)">
        <div class="across" :class="{ flow: skipped > 0 }" style="align-items: flex-start">
          <h2 class="strong wrap" style="flex: 1 1 auto">{{ run.name }}</h2>
          <span
            class="tag"
            :class="run.state === 'passed' && skipped > 0 ? 'amber' : (TONES[run.state] ?? 'grey')"
            role="status"
            aria-label="State of the run"
            >{{ run.state === 'idle' ? 'not run' : withSkipped(run.state, skipped) }}</span
          >
        </div>
        <p v-if="run.description" class="soft wrap">{{ run.description }}</p>
        <div class="across" style="gap: 4px">
          <button
            type="button"
            class="btn primary"
            :disabled="busy"
            @click="toasts.attempt(() => scenarios.run())"
          >
            <Play />{{ run.state === 'paused' ? 'Continue' : 'Run' }}
          </button>
          <button type="button" class="btn" :disabled="busy" @click="toasts.attempt(scenarios.step)">
            <StepForward />Step
          </button>
          <IconButton
            :icon="RotateCcw"
            label="Restart"
            :disabled="run.story === null"
            @click="toasts.attempt(() => scenarios.run({ restart: true }))"
          />
          <IconButton
            :icon="Square"
            label="Stop the run"
            :disabled="!busy && run.state !== 'paused'"
            @click="toasts.attempt(scenarios.stop)"
          />
          <span class="grow" />
          <button
            type="button"
            class="btn quiet"
            :aria-pressed="navigation.editingScenario"
            @click="
              navigation.editingScenario
                ? (navigation.editingScenario = false)
                : toasts.attempt(() => scenarios.edit())
            "
          >
            Edit
          </button>
        </div>
        <button
          v-if="run.state === 'passed' || run.state === 'failed' || run.state === 'stopped'"
          type="button"
          class="btn"
          @click="toasts.attempt(scenarios.saveReport)"
        >
          <FileDown />Save the report
        </button>
      </div>
      <div class="scroll">
        <div v-if="run.state === 'invalid'" class="block">
          <button
            v-for="(problem, index) in problems"
            :key="index"
            type="button"
            class="note red"
            @click="toasts.attempt(() => openFiles.open(problem.file, problem))"
          >
            {{ problem.line }}:{{ problem.column }} {{ problem.message }}
          </button>
        </div>
        <ol v-else aria-label="Steps">
          <StepItem
            v-for="(step, index) in run.steps"
            :key="`${run.file}/${index}`"
            :step="step"
            :index="index"
            :busy="busy"
          />
        </ol>
      </div>
    </template>
    <EmptyState v-else-if="scenarios.file === null" text="A scenario's steps appear here." />
  </section>
</template>
