<script setup lang="ts">
import { ref } from 'vue';
import ModalDialog from './ModalDialog.vue';

/** Asks for one line of text. It may be left empty only if it is `optional`. */
const props = defineProps<{
  title: string;
  description: string;
  action: string;
  label: string;
  initial?: string;
  placeholder?: string;
  optional?: boolean;
  save: (text: string) => unknown;
}>();
const text = ref(props.initial ?? '');
</script>

<template>
  <ModalDialog
    :title="title"
    :description="description"
    :action="action"
    :disabled="!optional && !text.trim()"
    :submit="() => save(text.trim())"
  >
    <input v-model="text" class="field" :aria-label="label" :placeholder="placeholder" />
  </ModalDialog>
</template>
