<script setup lang="ts">
import type { IndexEntry, Json } from '@protocol';
import { computed, ref } from 'vue';
import { useBus } from '../../bus/bus-store';
import ModalDialog from '../../controls/ModalDialog.vue';
import JsonField from '../../ui/fields/JsonField.vue';
import { parseJson } from '../../ui/parse-json';

const LONGEST_DELAY_MS = 3_600_000;

const props = defineProps<{ entry: IndexEntry }>();
const bus = useBus();
const { stub } = props.entry;
const fails = ref(stub?.error !== undefined);
const result = ref(JSON.stringify(stub?.result ?? null, null, 2));
const error = ref(stub?.error ?? 'The stub failed on purpose.');
const delayMs = ref(stub?.delayMs ?? 0);
const isDelay = computed(() => /^\d*$/.test(String(delayMs.value)) && delayMs.value <= LONGEST_DELAY_MS);
const parsed = computed(() => parseJson<Json>(result.value));

function save(): Promise<unknown> {
  const answer = fails.value ? { error: error.value } : { result: parsed.value.value };
  return bus.call('module.stub', {
    module: props.entry.url,
    stub: { ...answer, delayMs: delayMs.value || undefined },
  });
}
</script>

<template>
  <ModalDialog
    :title="`Stub ${entry.name}`"
    description="Storyscope answers its intents and runs nothing, until you remove the stub or quit. To keep a stub, put it in storyscope.json."
    action="Stub"
    :disabled="!isDelay || (fails ? !error : parsed.problem !== undefined)"
    :submit="save"
  >
    <div class="across" role="radiogroup" aria-label="Answer" style="gap: 16px">
      <label class="across"
        ><input v-model="fails" type="radio" name="answer" :value="false" />Return a result</label
      >
      <label class="across"><input v-model="fails" type="radio" name="answer" :value="true" />Fail</label>
    </div>
    <input v-if="fails" v-model="error" class="field" aria-label="Error message" />
    <JsonField
      v-else
      v-model="result"
      label="Result"
      :rows="6"
      :problem="parsed.problem"
      :warning="parsed.warning"
    />
    <label class="across"
      >Delay
      <input
        v-model.number="delayMs"
        class="field"
        style="width: 90px"
        type="number"
        min="0"
        :aria-invalid="!isDelay"
      />
      ms</label
    >
    <p v-if="!isDelay" class="note red" role="alert">
      A delay is a whole number of milliseconds, from 0 to 3,600,000.
    </p>
  </ModalDialog>
</template>
