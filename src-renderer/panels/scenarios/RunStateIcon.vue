<script setup lang="ts">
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

defineProps<{ state: RunReport['state'] | StepReport['state'] }>();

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
  <component :is="LOOKS[state][0]" class="toned" :class="LOOKS[state][1]" role="img" :aria-label="state" />
</template>
