<script setup lang="ts">
import { computed } from 'vue';
import PickableText from '../../ui/PickableText.vue';

/** `value` is the module's, and gives way to the user's `unsent` text. */
const props = defineProps<{
  label: string;
  value: string;
  unsent: string | undefined;
  disabled: boolean;
  pick?: (line: string) => void;
}>();
const emit = defineEmits<{ edit: [unsent: string | undefined]; enter: [text: string] }>();
const text = computed({
  get: () => props.unsent ?? props.value,
  set: (typed) => emit('edit', typed === props.value ? undefined : typed),
});
</script>

<template>
  <div v-if="pick" class="stack" style="gap: 2px">
    <span class="soft clip"><PickableText :text="label" :pick="() => pick?.(label)" /></span>
    <span class="field across"
      ><PickableText v-if="value" class="clip" :text="value" :pick="() => pick?.(value)"
    /></span>
  </div>
  <form v-else @submit.prevent="emit('enter', text)">
    <label class="stack" style="gap: 2px">
      <span class="soft clip">{{ label }}</span>
      <input v-model="text" class="field" placeholder="Type, then press Enter" :disabled="disabled" />
    </label>
  </form>
</template>
