<script setup lang="ts">
import type { ScenarioEdit } from '@protocol';
import { ref } from 'vue';
import ModalDialog from '../../../controls/ModalDialog.vue';
import type { Picked } from '../../../state/picking-store';
import JsonTree from '../../../ui/values/JsonTree.vue';
import { useScenarios } from '../scenarios-store';
import { useEdits } from './edits-store';
import { afterStep } from './step-words';

const props = defineProps<{ step: number; picked: Exclude<Picked, { kind: 'text' }> }>();
const edits = useEdits();
const run = useScenarios().current;
const absent = ref(false);
const place = [...(props.picked.kind === 'link' ? [props.picked.link.name] : []), ...props.picked.path].join(
  '.',
);

function asEdit(): ScenarioEdit {
  const { picked, step } = props;
  const common = { path: picked.path, absent: absent.value };
  if (picked.kind === 'value') return { kind: 'value', seq: picked.seq, ...common };
  const { lane, name, own, content } = picked.link;
  return { kind: 'link', step, lane, name, own, value: content.value ?? null, ...common };
}
</script>

<template>
  <ModalDialog
    title="Expect a value"
    :description="afterStep(run, step)"
    action="Expect"
    :submit="() => edits.edit(asEdit(), run?.edition)"
  >
    <div class="note grey"><JsonTree :name="place" :value="picked.value" style="padding: 0" /></div>
    <div class="stack" role="radiogroup" aria-label="What to expect">
      <label class="across"
        ><input v-model="absent" type="radio" name="absent" :value="false" />Is this value</label
      >
      <label class="across"
        ><input v-model="absent" type="radio" name="absent" :value="true" />Must not be this value</label
      >
    </div>
  </ModalDialog>
</template>
