<script setup lang="ts">
import type { ExpectedText } from '@protocol';
import { computed, ref, watch } from 'vue';
import { escapeRegExp } from '@common/text/regexp';
import ModalDialog from '../../../controls/ModalDialog.vue';
import { useStories } from '../../../state/stories-store';
import SuggestField from '../../../ui/fields/SuggestField.vue';
import { useScenarios } from '../scenarios-store';
import { useEdits } from './edits-store';
import { afterStep } from './step-words';

const WAYS: [ExpectedText['how'], string][] = [
  ['line', 'Shows exactly this line'],
  ['text', 'Shows this, within a line'],
  ['pattern', 'Shows a line that matches this regular expression'],
  ['absent', 'Must not show this'],
];

/** `lane` and `line` are what was clicked, if anything was. */
const props = defineProps<{ step: number; lane?: string; line?: string }>();
const stories = useStories();
const scenarios = useScenarios();
const edits = useEdits();
const run = scenarios.current;
const lanes = computed(
  () => (scenarios.showsRun && stories.current?.instances.map(({ lane }) => lane)) || [],
);
const instance = ref(props.lane ?? lanes.value[0] ?? '');
const how = ref<ExpectedText['how']>(props.line === undefined ? 'text' : 'line');
const text = ref(props.line ?? '');

const startFor = (way: ExpectedText['how']): string =>
  way === 'pattern' && props.line ? `^${escapeRegExp(props.line)}$` : (props.line ?? '');
watch(how, (way, before) => {
  if (text.value === startFor(before)) text.value = startFor(way);
});

const save = (): Promise<void> =>
  edits.edit(
    { kind: 'text', step: props.step, lane: instance.value.trim(), how: how.value, text: text.value },
    run?.edition,
  );
</script>

<template>
  <ModalDialog
    :title="lane === undefined ? 'Expect text' : `Expect text in ${lane}`"
    :description="afterStep(run, step)"
    action="Expect"
    :disabled="!text || !instance.trim()"
    :submit="save"
  >
    <textarea v-if="line?.includes('\n')" v-model="text" class="field" rows="3" aria-label="Text" />
    <input v-else v-model="text" class="field" aria-label="Text" placeholder="Text" />
    <div v-if="lane === undefined" class="form">
      <label for="expected-in">In</label>
      <SuggestField
        id="expected-in"
        v-model="instance"
        :options="lanes.map((value) => ({ value }))"
        placeholder="An instance, such as list/directions"
      />
    </div>
    <div class="stack" role="radiogroup" aria-label="What to expect">
      <label v-for="[way, words] in WAYS" :key="way" class="across"
        ><input v-model="how" type="radio" name="how" :value="way" />{{ words }}</label
      >
    </div>
  </ModalDialog>
</template>
