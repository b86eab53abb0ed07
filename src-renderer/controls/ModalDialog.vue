<script setup lang="ts">
import {
  DialogContent,
  DialogDescription,
  DialogOverlay,
  DialogPortal,
  DialogRoot,
  DialogTitle,
} from 'reka-ui';
import { ref } from 'vue';
import { useAction } from '../state/use-action';
import TextButton from './TextButton.vue';

const props = defineProps<{
  title: string;
  description: string;
  /** The label of the main button; without it there is only Close. */
  action?: string;
  /** The dialog closes when this succeeds, and shows the error when it does not. */
  submit?: () => unknown;
  danger?: boolean;
  disabled?: boolean;
  wide?: boolean;
}>();
const emit = defineEmits<{ close: [] }>();

/** Once something is entered, a stray click outside no longer closes the dialog. */
const edited = ref(false);

const { run, isBusy, failure } = useAction(async () => {
  await props.submit?.();
  emit('close');
});
</script>

<template>
  <DialogRoot open @update:open="emit('close')">
    <DialogPortal>
      <!-- It closes on a click and not on a press, which may be the second of the double click that opened it. -->
      <DialogOverlay class="backdrop" @mousedown.prevent @click="edited || emit('close')" />
      <DialogContent class="sheet" :class="{ wide }" @interact-outside.prevent>
        <form class="stack dialog-form" @input="edited = true" @submit.prevent="run">
          <DialogTitle class="headline dialog-title wrap">{{ title }}</DialogTitle>
          <DialogDescription class="soft wrap">{{ description }}</DialogDescription>
          <slot />
          <p v-if="failure" class="note red" role="alert">{{ failure.message }}</p>
          <div class="across dialog-buttons">
            <TextButton :label="action ? 'Cancel' : 'Close'" @click="emit('close')" />
            <slot name="buttons" />
            <TextButton
              v-if="action"
              type="submit"
              :label="action"
              :class="danger ? 'danger' : 'primary'"
              :disabled="disabled"
              :aria-busy="isBusy || undefined"
            />
          </div>
        </form>
      </DialogContent>
    </DialogPortal>
  </DialogRoot>
</template>

<style scoped>
.dialog-form {
  gap: 10px;
  padding: 16px 18px;
  overflow: auto;
}

.dialog-title {
  margin-bottom: -6px;
}

.dialog-buttons {
  justify-content: flex-end;
  margin-top: 4px;
}
</style>
