<script setup lang="ts">
import type { Intent } from '@protocol';
import JsonTree from '../ui/JsonTree.vue';

defineProps<{ intent: Intent }>();
</script>

<template>
  <section v-if="Object.keys(intent.parameters ?? {}).length > 0" class="block" aria-label="Parameters">
    <h3 class="caption">Parameters</h3>
    <div
      v-for="[name, { type, value, entity }] in Object.entries(intent.parameters ?? {})"
      :key="name"
      role="group"
      :aria-label="name"
    >
      <div class="across">
        <span class="strong clip">{{ name }}</span>
        <code class="soft grow clip" :title="[type].flat().join(', ')">{{ [type].flat().join(', ') }}</code>
      </div>
      <JsonTree v-if="value !== undefined" :value="value" />
      <code v-else-if="entity" class="wrap">{{ entity }}</code>
      <span v-else class="soft">an empty slot</span>
    </div>
  </section>
</template>
