<script setup lang="ts">
import { computed, onMounted, onUnmounted, ref, watch } from 'vue';
import ActionButton from '../../../controls/ActionButton.vue';
import { useActions } from '../../../state/actions-store';
import { useCommands } from '../../../state/commands-store';
import { useDialogs } from '../../../state/dialogs-store';
import { useOpenFiles } from '../../../state/open-files-store';
import { usePicking } from '../../../state/picking-store';
import { useSelection } from '../../../state/selection-store';
import { useWorkspace } from '../../../state/workspace-store';
import EmptyState from '../../../ui/layout/EmptyState.vue';
import { useEdits } from '../editing/edits-store';
import { useScenarios } from '../scenarios-store';
import ScenarioHeading from './ScenarioHeading.vue';
import StepItem from './StepItem.vue';

const dialogs = useDialogs();
const actions = useActions();
const commands = useCommands();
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
  if (!(event.ctrlKey || event.metaKey) || !['z', 'y'].includes(key) || isTyping || dialogs.current) return;
  event.preventDefault();
  // Presses are queued, so there may be something to redo by the time that this one has its turn.
  if (edits.allowed) void actions.run(commands.get(key === 'y' || event.shiftKey ? 'redo' : 'undo'));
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
          <ActionButton
            v-for="(problem, index) in problems"
            :key="index"
            class="note red"
            :run="() => openFiles.open(problem.file, problem)"
          >
            {{ problem.line }}:{{ problem.column }} {{ problem.message }}
          </ActionButton>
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
