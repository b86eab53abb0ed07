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
import { toneOfRun, type RunState } from './run-tones';

defineProps<{ state: RunState; skipped?: number }>();

const ICONS = {
  idle: Circle,
  pending: Circle,
  running: CircleDot,
  paused: CirclePause,
  waiting: CircleHelp,
  passed: CircleCheck,
  failed: CircleX,
  invalid: TriangleAlert,
  skipped: CircleMinus,
  stopped: CircleMinus,
};
</script>

<template>
  <component
    :is="ICONS[state]"
    class="toned"
    :class="toneOfRun(state, skipped)"
    role="img"
    :aria-label="withSkipped(state, skipped ?? 0)"
  />
</template>
