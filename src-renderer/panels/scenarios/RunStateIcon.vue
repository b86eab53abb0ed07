<script setup lang="ts">
import { withSkipped } from '@common/text/run-outcome';
import {
  Circle,
  CircleCheck,
  CircleDot,
  CircleHelp,
  CircleMinus,
  CirclePause,
  CircleX,
  TriangleAlert,
} from '@lucide/vue';
import type { RunReport, StepReport } from '@protocol';

/** `skipped` counts a run's manual checks that nobody judged. A pass with any is not green. */
defineProps<{ state: RunReport['state'] | StepReport['state']; skipped?: number }>();

const LOOKS = {
  idle: [Circle, 'grey'],
  pending: [Circle, 'grey'],
  running: [CircleDot, 'blue'],
  paused: [CirclePause, 'blue'],
  waiting: [CircleHelp, 'amber'],
  passed: [CircleCheck, 'green'],
  failed: [CircleX, 'red'],
  invalid: [TriangleAlert, 'red'],
  skipped: [CircleMinus, 'grey'],
  stopped: [CircleMinus, 'grey'],
} as const;
</script>

<template>
  <component
    :is="LOOKS[state][0]"
    class="toned"
    :class="state === 'passed' && skipped ? 'amber' : LOOKS[state][1]"
    role="img"
    :aria-label="withSkipped(state, skipped ?? 0)"
  />
</template>
