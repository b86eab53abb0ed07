<script setup lang="ts">
import type { Inspection } from '@protocol';
import { computed } from 'vue';
import JsonTree from '../../ui/values/JsonTree.vue';

const props = defineProps<{ reference: string; entities: Inspection['entities'] }>();
const entity = computed(() => props.entities.find(({ reference }) => reference === props.reference));
</script>

<template>
  <div class="across">
    <code class="wrap">{{ reference }}</code>
    <code v-if="entity" class="soft grow clip" :title="entity.types.join(', ')">{{
      entity.types.join(', ')
    }}</code>
  </div>
  <JsonTree v-if="entity" :value="entity.data" />
</template>
