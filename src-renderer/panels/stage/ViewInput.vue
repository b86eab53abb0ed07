<script setup lang="ts">
import { computed } from 'vue';

/** `value` is the module's, and gives way to the user's `unsent` text. */
const props = defineProps<{ label: string; value: string; unsent: string | undefined; disabled: boolean }>();
const emit = defineEmits<{ edit: [unsent: string | undefined]; enter: [text: string] }>();
const text = computed({
  get: () => props.unsent ?? props.value,
  set: (typed) => emit('edit', typed === props.value ? undefined : typed),
});
</script>

<template>
  <form @submit.prevent="emit('enter', text)">
    <label class="stack" style="gap: 2px">
      <span class="soft clip">{{ label }}</span>
      <input v-model="text" class="field" placeholder="Type, then press Enter" :disabled="disabled" />
    </label>
  </form>
</template>
