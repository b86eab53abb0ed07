<script setup lang="ts">
import { ArrowRightToLine } from '@lucide/vue';
import type { StepReport } from '@protocol';
import { computed, onMounted, ref, watch } from 'vue';
import IconButton from '../../../controls/IconButton.vue';
import MenuButton from '../../../controls/MenuButton.vue';
import { visible } from '../../../ui/text';
import { duration } from '../../../ui/time';
import DottedName from '../../../ui/values/DottedName.vue';
import RunStateIcon from '../RunStateIcon.vue';
import { useScenarios } from '../scenarios-store';
import CheckVerdict from './CheckVerdict.vue';
import { useStepMenu } from './step-menu';
import StepClaims from './StepClaims.vue';
import StepFailure from './StepFailure.vue';
import { useVerdicts } from './verdicts-store';

/** `source` is the file that it is included from, unless the previous step has said so. */
const props = defineProps<{ step: StepReport; index: number; open: boolean; source?: string }>();
defineEmits<{ toggle: [] }>();
const scenarios = useScenarios();
const verdicts = useVerdicts();
const menuOf = useStepMenu();
const root = ref<HTMLElement | null>(null);

const canBeJudgedLate = computed(
  () =>
    props.step.manual &&
    props.step.state !== 'pending' &&
    !props.step.failure &&
    scenarios.earlier === undefined &&
    scenarios.hasEnded,
);
const showsVerdict = computed(
  () =>
    props.step.state === 'waiting' ||
    (canBeJudgedLate.value && (props.open || verdicts.unsentNote(props.index) !== undefined)),
);

const reveal = (): void => root.value?.scrollIntoView({ block: 'nearest' });
onMounted(() => (props.step.state === 'waiting' || props.step.failure) && reveal());
watch(
  () => props.step.state,
  (state) => state !== 'pending' && state !== 'passed' && reveal(),
  { flush: 'post' },
);
</script>

<template>
  <li ref="root" class="step" :class="[step.state, { open }]">
    <p v-if="source" class="soft clip tiny source" :title="source">From {{ source }}</p>
    <RunStateIcon :state="step.state" />
    <button type="button" class="wrap title" :aria-expanded="open" @click="$emit('toggle')">
      <span class="soft numeric number">{{ index + 1 }}</span><span
        v-if="step.manual"
        class="tag amber"
        style="margin-right: 5px"
        >manual</span
      ><DottedName :name="visible(step.title)" />
    </button>
    <div class="across tools">
      <IconButton
        class="small"
        :icon="ArrowRightToLine"
        :label="`Run to step ${index + 1}`"
        :disabled="scenarios.isBusy || scenarios.isRecording || scenarios.earlier !== undefined"
        :run="() => scenarios.run({ through: index })"
      />
      <MenuButton class="small" :label="`Actions for step ${index + 1}`" :items="menuOf(index)" />
    </div>
    <div class="stack details">
      <StepClaims
        v-if="step.claims.length > 0 && (open || !step.failure)"
        :step="index"
        :claims="step.claims"
        :open="open"
      />
      <p v-if="open && step.durationMs !== null && !step.manual" class="soft numeric tiny">
        Took {{ duration(step.durationMs) }}
      </p>
      <p v-if="step.state !== 'failed' && verdicts.failureNote(index) !== undefined" class="note red">
        This check failed earlier, and stays failed until you pass it.
      </p>
      <p v-if="step.note && !showsVerdict" class="note grey">{{ step.note }}</p>
      <CheckVerdict v-if="showsVerdict" :step="index" :late="canBeJudgedLate" />
      <button
        v-else-if="canBeJudgedLate && step.state === 'skipped'"
        type="button"
        class="link"
        @click="$emit('toggle')"
      >
        Judge it now
      </button>
      <StepFailure v-if="step.failure" :failure="step.failure" />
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

.open,
.running,
.waiting,
.failed {
  background: var(--bg);
}

.details {
  grid-column: 2 / 4;
  gap: 4px;
  margin-top: 2px;
  padding-right: 6px;
}

.title {
  align-self: start;
  padding-top: 2px;
  font-weight: 500;
}

.open {
  box-shadow: inset 3px 0 var(--accent);
}

.number {
  margin-right: 6px;
  font-weight: 400;
}

.tools {
  align-self: start;
  gap: 0;
}

.tools :deep(.btn) {
  padding: 0 3px;
}

.source {
  grid-column: 2 / 4;
}
</style>
