<script setup lang="ts">
import type { Failure } from '@protocol';
import { visible } from '../text';

defineProps<{ failure: Failure; heading?: string }>();
</script>

<template>
  <p class="note red">
    <code class="strong" style="display: block">{{ heading ?? failure.status }}</code>
    <span>{{ visible(failure.message) }}</span>
  </p>
</template>
