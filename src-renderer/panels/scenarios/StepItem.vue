<script setup lang="ts">
import { ArrowRightToLine } from '@lucide/vue';
import type { StepReport, Verdict } from '@protocol';
import { onMounted, ref, watch } from 'vue';
import { useNavigation } from '../../state/navigation-store';
import { useSelection } from '../../state/selection-store';
import { useToasts } from '../../state/toasts-store';
import IconButton from '../../ui/IconButton.vue';
import JsonTree from '../../ui/JsonTree.vue';
import { breakable, visible } from '../../ui/text';
import { duration } from '../../ui/time';
import ValueChanges from '../../ui/ValueChanges.vue';
import RunStateIcon from './RunStateIcon.vue';
import { useScenarios } from './scenarios-store';

const VERDICTS: [Verdict, string][] = [
  ['passed', 'Pass'],
  ['failed', 'Fail'],
  ['skipped', 'Skip'],
];

const props = defineProps<{ step: StepReport; index: number; busy: boolean }>();
const navigation = useNavigation();
const toasts = useToasts();
const selection = useSelection();
const scenarios = useScenarios();
const root = ref<HTMLElement | null>(null);

const reveal = (): void => root.value?.scrollIntoView({ block: 'nearest' });
onMounted(() => props.step.state === 'waiting' && reveal());
watch(
  () => props.step.state,
  (state) => state !== 'pending' && state !== 'passed' && reveal(),
  { flush: 'post' },
);

function showEvent(seq: number): void {
  navigation.editingScenario = false;
  if (navigation.layout === 'stage') navigation.layout = 'both';
  selection.jumpTo(seq);
}
</script>

<template>
  <li ref="root" class="step" :class="step.state">
    <RunStateIcon :state="step.state" />
    <button
      type="button"
      class="wrap title"
      :title="`Edit line ${step.line}`"
      @click="toasts.attempt(() => scenarios.edit(step.line))"
    >
      <span v-if="step.manual" class="tag amber" style="margin-right: 5px">manual</span
      ><template v-for="(piece, place) in breakable(step.title)" :key="place">{{ piece }}<wbr /></template>
    </button>
    <div class="across" style="gap: 2px; align-self: start">
      <span v-if="step.durationMs !== null && !step.manual" class="soft numeric" style="font-size: 11px">{{
        duration(step.durationMs)
      }}</span>
      <IconButton
        class="small"
        :icon="ArrowRightToLine"
        :label="`Run to step ${index + 1}`"
        :disabled="busy"
        @click="toasts.attempt(() => scenarios.run({ through: index }))"
      />
    </div>
    <div class="stack details">
      <p v-for="words in step.expectations" :key="words" class="soft clip" :title="words">{{ words }}</p>
      <p v-if="step.note" class="note grey">{{ step.note }}</p>

      <template v-if="step.state === 'waiting'">
        <textarea
          v-model="scenarios.note"
          class="field"
          rows="2"
          aria-label="Note"
          placeholder="A note for the report"
        />
        <div class="across">
          <button
            v-for="[verdict, label] in VERDICTS"
            :key="verdict"
            type="button"
            class="btn"
            :class="{ primary: verdict === 'passed' }"
            @click="toasts.attempt(() => scenarios.answer(verdict))"
          >
            {{ label }}
          </button>
        </div>
      </template>

      <div v-if="step.failure" class="stack" role="alert">
        <p class="note red">{{ visible(step.failure.message) }}</p>
        <div v-if="step.failure.changes?.length" class="stack" role="group" aria-label="Differences">
          <p class="soft">From <del>what was expected</del> to <ins>what came</ins>:</p>
          <ValueChanges :changes="step.failure.changes" />
        </div>
        <template v-if="step.failure.expected !== undefined">
          <div
            v-for="[label, value] in [
              ['Expected', step.failure.expected],
              ['Actual', step.failure.actual],
            ] as const"
            :key="label"
            role="group"
            :aria-label="label"
          >
            <h3 class="caption">{{ label }}</h3>
            <JsonTree v-if="value !== undefined" :value="value" />
            <span v-else class="soft">nothing</span>
          </div>
        </template>
        <button
          v-if="step.failure.seq !== null"
          type="button"
          class="btn"
          style="align-self: flex-start"
          @click="showEvent(step.failure.seq)"
        >
          Show the event
        </button>
      </div>
    </div>
  </li>
</template>

<style scoped>
.step {
  display: grid;
  grid-template-columns: 14px minmax(0, 1fr) auto;
  gap: 0 7px;
  padding: 7px 6px 7px 12px;
  border-bottom: 1px solid var(--border);
}

.step > .lucide {
  margin-top: 4px;
}

.running,
.waiting,
.failed {
  background: var(--bg);
}

.details {
  grid-column: 2 / 4;
  gap: 4px;
  padding-right: 6px;
}

.title {
  align-self: start;
  padding-top: 2px;
  font-weight: 500;
}
</style>
