<script setup lang="ts">
import { truncate } from '@common/text/words';
import { isObject } from '@protocol/values';
import { computed } from 'vue';
import MenuButton from '../../controls/MenuButton.vue';
import type { Command } from '../../state/commands-store';
import { useWorkspace } from '../../state/workspace-store';
import { useIntentHistory } from './history-store';
import { contentOf, parameterOf, rewritten, toText, type ParameterDraft } from './parameter-draft';
import TypedValue from './TypedValue.vue';
import { shapeOf } from './value-shape';

const draft = defineModel<ParameterDraft>({ required: true });
const emit = defineEmits<{ remove: [] }>();
const history = useIntentHistory();
const workspace = useWorkspace();

const PLACEHOLDERS = {
  json: 'JSON, or nothing for an empty slot',
  text: 'Text',
  entity: 'An entity reference',
};

const parsed = computed(() => (draft.value.included ? parameterOf(draft.value) : undefined));
const rows = computed(() =>
  Math.min(
    8,
    draft.value.text
      .split('\n', 9)
      .reduce((lines, line) => lines + Math.max(1, Math.ceil(line.length / 40)), 0),
  ),
);

function change(changes: Partial<ParameterDraft>): void {
  draft.value = { ...draft.value, ...changes };
}

const writeAs = (form: ParameterDraft['form']): void => change({ form, text: rewritten(draft.value, form) });
const valueOf = ({ target }: Event): string => (target as HTMLInputElement).value;

const textField = computed(() => ({
  id: `composer-value-${draft.value.key}`,
  spellcheck: false,
  // Otherwise Chromium copies the text into its history whenever any field changes.
  autocomplete: 'off',
  rows: rows.value,
  'aria-label': `Value of ${draft.value.name}`,
  'aria-invalid': parsed.value?.problem !== undefined,
  value: draft.value.text,
  onInput: (event: Event) => change({ text: valueOf(event) }),
}));

/** An output is sent as an empty slot, so it gets no form. */
const schema = computed(() => {
  const { form, type, note } = draft.value;
  const found = workspace.types.get(type.trim())?.schema;
  return form === 'json' && note !== 'output' && isObject(found) ? found : undefined;
});

const menu = computed((): Command[] => {
  const { name, type, form, withoutForm } = draft.value;
  const recent = history.recentValues(name, type).map((parameter) => ({
    label: truncate(toText(parameter.value ?? null), 80),
    hint: 'recent',
    run: () => change({ ...contentOf(parameter, type), included: true }),
  }));
  const formOrJson = {
    label: withoutForm ? 'Edit in a form' : 'Edit as JSON, with completion',
    apart: true,
    run: () => change({ withoutForm: !withoutForm }),
  };
  return [
    ...recent,
    ...(schema.value && shapeOf(schema.value) ? [formOrJson] : []),
    {
      label: 'Write as JSON',
      apart: true,
      disabled: form === 'json',
      run: () => writeAs('json'),
    },
    { label: 'Write as plain text', disabled: form === 'text', run: () => writeAs('text') },
    { label: 'Refer to an entity', disabled: form === 'entity', run: () => writeAs('entity') },
    { label: 'Remove parameter', apart: true, run: () => emit('remove') },
  ];
});
</script>

<template>
  <div class="stack parameter" role="group" :aria-label="`Parameter ${draft.name}`">
    <div class="across" style="gap: 2px">
      <input
        type="checkbox"
        :checked="draft.included"
        :aria-label="`Send ${draft.name}`"
        @change="change({ included: !draft.included })"
      />
      <input
        class="field inline strong"
        :style="{ width: `clamp(20%, ${draft.name.length + 1}ch, 45%)` }"
        aria-label="Parameter name"
        placeholder="name"
        :value="draft.name"
        @input="change({ name: valueOf($event) })"
      />
      <input
        class="field inline mono soft grow"
        :aria-label="`Type of ${draft.name}`"
        :title="draft.type"
        placeholder="type"
        :value="draft.type"
        @input="change({ type: valueOf($event) })"
      />
      <span v-if="draft.note" class="tag grey clip" style="max-width: 90px">{{ draft.note }}</span>
      <MenuButton class="small" :label="`Recent values and options for ${draft.name}`" :items="menu" />
    </div>
    <TypedValue
      v-if="draft.included && schema"
      :name="draft.name"
      :type="draft.type.trim()"
      :schema="schema"
      :as-json="draft.withoutForm ?? false"
      :model-value="draft.text"
      @update:model-value="change({ text: $event })"
    >
      <textarea v-bind="textField" class="field mono soft tiny as-json" placeholder="The same as JSON" />
    </TypedValue>
    <textarea
      v-else-if="draft.included"
      v-bind="textField"
      class="field mono"
      :placeholder="PLACEHOLDERS[draft.form]"
    />
    <p v-if="parsed?.problem" class="red toned wrap">{{ parsed.problem }}</p>
    <p v-else-if="parsed?.warning" class="amber toned wrap" role="status">{{ parsed.warning }}</p>
  </div>
</template>

<style scoped>
.parameter {
  gap: 2px;
}

/* Below a form, it takes one line until it is used. */
.as-json:not(:focus, [aria-invalid='true']) {
  height: 26px;
  overflow: hidden;
  border-color: var(--border);
  background: none;
  white-space: nowrap;
  resize: none;
}

.inline {
  flex-shrink: 0;
  height: 22px;
  padding: 0 4px;
  border-color: transparent;
  background: none;
}

.inline:hover,
.inline:focus,
.inline:placeholder-shown {
  border-color: var(--border-strong);
  background: var(--bg);
}
</style>
