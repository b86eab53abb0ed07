<script setup lang="ts">
import { computed, onMounted, onUnmounted, ref, watch } from 'vue';
import { useDialogs } from '../../state/dialogs-store';
import { useOpenFiles } from '../../state/open-files-store';
import { usePicking } from '../../state/picking-store';
import { useSelection } from '../../state/selection-store';
import { useToasts } from '../../state/toasts-store';
import { useWorkspace } from '../../state/workspace-store';
import EmptyState from '../../ui/EmptyState.vue';
import { useEdits } from './edits-store';
import ScenarioHeading from './ScenarioHeading.vue';
import { useScenarios } from './scenarios-store';
import StepItem from './StepItem.vue';

const dialogs = useDialogs();
const toasts = useToasts();
const workspace = useWorkspace();
const openFiles = useOpenFiles();
const picking = usePicking();
const selection = useSelection();
const scenarios = useScenarios();
const edits = useEdits();
const run = computed(() => scenarios.current);
const problems = computed(() => workspace.problems.filter(({ file }) => file === scenarios.choice?.file));

/** The expanded step. If it has run, the story is shown as it was after that step. */
const opened = ref(selection.current?.step);
watch(
  () => selection.current?.step,
  (step, before) => {
    if (step !== undefined || before === opened.value) opened.value = step;
  },
);
watch(
  () => scenarios.key,
  () => {
    opened.value = undefined;
  },
);

function toggle(index: number): void {
  opened.value = opened.value === index ? undefined : index;
  if (opened.value === undefined || !scenarios.lookBack(index)) selection.returnToNow();
}

function sourceOf(index: number): string | undefined {
  const before = run.value?.steps[index - 1];
  const step = run.value?.steps[index];
  const startsInclude = step?.file !== before?.file || step?.top !== before?.top;
  return startsInclude && step?.file !== run.value?.file ? step?.file : undefined;
}

/** A field or an editor keeps these keys for its own text. */
function onKey(event: KeyboardEvent): void {
  const isTyping = event.target instanceof Element && event.target.closest('input, textarea, .monaco-editor');
  const key = event.key.toLowerCase();
  if (
    !(event.ctrlKey || event.metaKey) ||
    !['z', 'y'].includes(key) ||
    isTyping ||
    dialogs.current ||
    !edits.allowed
  )
    return;
  event.preventDefault();
  void toasts.attempt(() => edits.move(key === 'y' || event.shiftKey ? 'redo' : 'undo'));
}
onMounted(() => window.addEventListener('keydown', onKey));
onUnmounted(() => window.removeEventListener('keydown', onKey));
</script>

<template>
  <section class="pane" aria-label="Scenario">
    <template v-if="run">
      <ScenarioHeading :run="run" />
      <div class="scroll" style="position: relative">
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
            :key="`${scenarios.key}/${index}`"
            :step="step"
            :index="index"
            :open="opened === index"
            :source="sourceOf(index)"
            @toggle="toggle(index)"
          />
        </ol>
        <p v-if="picking.take" class="block soft">
          Click a step to see the story as it was then. Click text on the Stage, or a value in the inspector,
          to expect it.
        </p>
      </div>
    </template>
    <EmptyState v-else-if="scenarios.choice === null" text="A scenario's steps appear here." />
  </section>
</template>
