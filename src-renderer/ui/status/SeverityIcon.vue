<script setup lang="ts">
import { CircleX, Info, TriangleAlert } from '@lucide/vue';
import type { Diagnostic } from '@protocol';

defineProps<{ severity: Diagnostic['severity'] }>();

const LOOKS = { error: [CircleX, 'red'], warning: [TriangleAlert, 'amber'], info: [Info, 'blue'] } as const;
</script>

<template>
  <component
    :is="LOOKS[severity][0]"
    class="toned"
    :class="LOOKS[severity][1]"
    role="img"
    :aria-label="severity"
  />
</template>
