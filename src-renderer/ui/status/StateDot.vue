<script setup lang="ts">
import type { InstanceState } from '@protocol';
import { STATE_TONES } from './tones';

defineProps<{ state: InstanceState }>();
</script>

<template>
  <span class="state-dot" :class="[STATE_TONES[state], state]" aria-hidden="true" />
</template>

<style scoped>
.state-dot {
  flex: none;
  width: 8px;
  height: 8px;
  border: 1.5px solid var(--tone);
  border-radius: 50%;
}

.running,
.failed {
  background: var(--tone);
}

.failed {
  border-radius: 1px;
  transform: rotate(45deg) scale(0.9);
}

.starting {
  animation: pulse 0.8s infinite alternate;
}

@keyframes pulse {
  to {
    background: var(--tone);
  }
}
</style>
