<script setup lang="ts">
import { typedNumber } from '@common/json/json-text';
import { sameJson } from '@common/json/same-json';
import type { Json } from '@protocol';
import { computed, ref, watch } from 'vue';
import type { Shape } from './value-shape';

const props = defineProps<{ shape: Shape; value: Json | undefined; required: boolean }>();
const emit = defineEmits<{ change: [value: Json | undefined] }>();

const textOf = (value: Json | undefined): string => {
  if (typeof value === 'string') return value;
  if (value === undefined || value === null) return '';
  return JSON.stringify(value);
};

/** Text that is not a number stays text, so the schema's error names the field and nothing typed is dropped. */
function valueOf(typed: string): Json | undefined {
  const { shape, required } = props;
  if (typed === '') {
    if (!required) return undefined;
    if (shape.nullable) return null;
    if (shape.kind === 'text') return '';
    return undefined;
  }
  return (shape.kind === 'number' ? typedNumber(typed) : undefined) ?? typed;
}

/** Kept apart from the value, since "1.50" on its way to "1.505" must not turn into "1.5". */
const text = ref(textOf(props.value));
watch(
  () => props.value,
  (value) => {
    if (!sameJson(value, valueOf(text.value))) text.value = textOf(value);
  },
);

const choices = computed(() => (props.shape.kind === 'choice' ? props.shape.choices : []));
const chosen = computed(() => choices.value.findIndex(({ value }) => sameJson(value, props.value)));
const unchosenLabel = computed(() => {
  if (chosen.value < 0 && props.value !== undefined) return JSON.stringify(props.value);
  return props.required ? 'Choose…' : 'Left out';
});
const placeholder = computed(() => {
  const [example] = props.shape.examples;
  if (example !== undefined) return `Such as ${textOf(example)}`;
  return props.shape.kind === 'number' ? 'A number' : 'Text';
});

function type({ target }: Event): void {
  text.value = (target as HTMLInputElement).value;
  emit('change', valueOf(text.value));
}
</script>

<template>
  <select
    v-if="shape.kind === 'choice'"
    class="field"
    :value="chosen"
    @change="emit('change', choices[Number(($event.target as HTMLSelectElement).value)]?.value)"
  >
    <option :value="-1">{{ unchosenLabel }}</option>
    <option v-for="({ label }, index) in choices" :key="index" :value="index">{{ label }}</option>
  </select>
  <textarea v-else-if="/[\r\n]/.test(text)" class="field" rows="3" :value="text" @input="type" />
  <input
    v-else
    class="field"
    spellcheck="false"
    :inputmode="shape.kind === 'number' ? 'decimal' : undefined"
    :placeholder="placeholder"
    :value="text"
    @input="type"
  />
</template>
