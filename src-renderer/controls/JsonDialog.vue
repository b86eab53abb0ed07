<script setup lang="ts">
import type { Json } from '@protocol';
import { computed, ref } from 'vue';
import JsonField from '../ui/fields/JsonField.vue';
import { parseJson } from '../ui/parse-json';
import ModalDialog from './ModalDialog.vue';

const props = defineProps<{
  title: string;
  description: string;
  action: string;
  value: Json | undefined;
  save: (value: Json) => unknown;
}>();
const text = ref(props.value === undefined ? '' : JSON.stringify(props.value, null, 2));
const parsed = computed(() => parseJson<Json>(text.value));
</script>

<template>
  <ModalDialog
    :title="title"
    :description="description"
    :action="action"
    :disabled="parsed.problem !== undefined"
    :submit="() => save(parsed.value ?? null)"
  >
    <JsonField
      v-model="text"
      label="JSON"
      :rows="14"
      :problem="text ? parsed.problem : undefined"
      :warning="parsed.warning"
    />
  </ModalDialog>
</template>
