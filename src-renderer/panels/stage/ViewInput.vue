<script setup lang="ts">
import { computed } from 'vue';
import PickableText from '../../ui/values/PickableText.vue';

/** It shows the user's `draft` if there is one, and otherwise the module's `value`. */
const props = defineProps<{
  label: string;
  value: string;
  draft: string | undefined;
  disabled: boolean;
  picker?: (line: string) => (() => void) | undefined;
}>();
const emit = defineEmits<{ edit: [draft: string | undefined]; enter: [text: string] }>();
const text = computed({
  get: () => props.draft ?? props.value,
  set: (typed) => emit('edit', typed === props.value ? undefined : typed),
});
</script>

<template>
  <div v-if="picker" class="stack" style="gap: 2px">
    <span class="soft clip"><PickableText :text="label" :pick="picker(label)" /></span>
    <span class="field across"
      ><PickableText v-if="value" class="clip" :text="value" :pick="picker(value)"
    /></span>
  </div>
  <form v-else @submit.prevent="emit('enter', text)">
    <label class="stack" style="gap: 2px">
      <span class="soft clip">{{ label }}</span>
      <input v-model="text" class="field" placeholder="Type, then press Enter" :disabled="disabled" />
    </label>
  </form>
</template>
