<script setup lang="ts">
import { truncate } from '@common/text/words';
import type { Json, JsonObject } from '@protocol';
import { computed, defineAsyncComponent } from 'vue';
import { useQuery } from '../../bus/use-query';
import { parseJson } from '../../ui/parse-json';
import { toText } from './parameter-draft';
import { canShow, examplesOf, memberOf, shapeOf } from './value-shape';
import ValueForm from './ValueForm.vue';

const JsonValueEditor = defineAsyncComponent(() => import('./JsonValueEditor.vue'));
const MOST_EXAMPLES = 3;

/** The JSON text is the value. The form is another way to edit it. */
const text = defineModel<string>({ required: true });
const props = defineProps<{ name: string; type: string; schema: JsonObject; asJson: boolean }>();

const shape = computed(() => (props.asJson ? undefined : shapeOf(props.schema)));
const parsed = computed(() => (text.value.trim() ? parseJson<Json>(text.value) : undefined));
const value = computed(() => parsed.value?.value);
const check = useQuery(
  'type.check',
  () => (value.value === undefined ? null : { type: props.type, value: value.value }),
  (changes) => changes.workspace,
).data;
const violations = computed(() => (value.value === undefined ? [] : (check.value?.violations ?? [])));
const examples = computed(() => examplesOf(props.schema).slice(0, MOST_EXAMPLES));

function labelOf(example: Json): string {
  const named = memberOf(example, 'name') ?? memberOf(example, 'title') ?? example;
  return truncate(typeof named === 'string' && named ? named : JSON.stringify(example), 28);
}
</script>

<template>
  <div class="stack typed">
    <p v-if="typeof schema.description === 'string' && schema.description" class="soft wrap">
      {{ schema.description }}
    </p>
    <p v-if="examples.length > 0" class="across flow fine examples">
      <span class="soft">{{ examples.length > 1 ? 'Examples:' : 'Example:' }}</span>
      <button
        v-for="(example, index) in examples"
        :key="index"
        type="button"
        class="link"
        :title="toText(example)"
        @click="text = toText(example)"
      >
        {{ labelOf(example) }}
      </button>
    </p>
    <template v-if="shape">
      <fieldset :disabled="parsed?.problem !== undefined || !canShow(shape, value)">
        <ValueForm
          :shape="shape"
          :value="value"
          :name="name"
          pointer=""
          :invalid-pointers="violations.map(({ pointer, meant }) => meant ?? pointer)"
          @change="text = $event === undefined ? '' : toText($event)"
        />
      </fieldset>
      <slot />
    </template>
    <JsonValueEditor
      v-else
      v-model="text"
      :label="`Value of ${name}`"
      :schema="schema"
      :violations="violations"
    />
    <ul v-if="violations.length > 0" :aria-label="`Problems in ${name}`">
      <li v-for="{ message } in violations" :key="message" class="red toned wrap">{{ message }}</li>
    </ul>
  </div>
</template>

<style scoped>
.typed {
  gap: 5px;
  margin-bottom: 4px;
}

.examples {
  gap: 0 8px;
}

fieldset {
  min-width: 0;
  margin: 0;
  padding: 0;
  border: 0;
}

fieldset:disabled {
  opacity: 0.55;
}
</style>
