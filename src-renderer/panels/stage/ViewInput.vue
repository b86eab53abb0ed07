<script setup lang="ts">
import { ref, watch } from 'vue';

const props = defineProps<{ label: string; value: string; disabled: boolean }>();
const emit = defineEmits<{ enter: [text: string] }>();
// Held here, so that a redraw of the view does not wipe what is being typed.
const text = ref(props.value);
watch(
  () => props.value,
  (value) => (text.value = value),
);

function enter(): void {
  emit('enter', text.value);
  text.value = props.value;
}
</script>

<template>
  <form @submit.prevent="enter">
    <label class="stack" style="gap: 2px">
      <span class="soft clip">{{ label }}</span>
      <input v-model="text" class="field" placeholder="Type, then press Enter" :disabled="disabled" />
    </label>
  </form>
</template>
