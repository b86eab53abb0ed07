<script setup lang="ts">
import type { Verdict } from '@protocol';
import TextButton from '../../../controls/TextButton.vue';
import { useVerdicts } from './verdicts-store';

const VERDICTS: [Verdict, string][] = [
  ['passed', 'Pass'],
  ['failed', 'Fail'],
  ['skipped', 'Skip'],
];

/** A check that is judged `late` was skipped, or judged already. */
defineProps<{ step: number; late: boolean }>();
const verdicts = useVerdicts();
</script>

<template>
  <textarea
    :value="verdicts.noteFor(step)"
    class="field"
    rows="2"
    aria-label="Note"
    placeholder="A note for the report"
    @input="verdicts.write(step, ($event.target as HTMLTextAreaElement).value)"
  />
  <div class="across">
    <TextButton
      v-for="[verdict, label] in late ? VERDICTS.slice(0, 2) : VERDICTS"
      :key="verdict"
      :label="label"
      :class="{ primary: verdict === 'passed' }"
      :run="() => verdicts.give(step, verdict)"
    />
  </div>
</template>
