<script setup lang="ts">
import type { Verdict } from '@protocol';
import { useToasts } from '../../state/toasts-store';
import { useVerdicts } from './verdicts-store';

const VERDICTS: [Verdict, string][] = [
  ['passed', 'Pass'],
  ['failed', 'Fail'],
  ['skipped', 'Skip'],
];

/** A check that is judged `late` was skipped, or judged already. */
defineProps<{ step: number; late: boolean }>();
const toasts = useToasts();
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
    <button
      v-for="[verdict, label] in late ? VERDICTS.slice(0, 2) : VERDICTS"
      :key="verdict"
      type="button"
      class="btn"
      :class="{ primary: verdict === 'passed' }"
      @click="toasts.attempt(() => verdicts.give(step, verdict))"
    >
      {{ label }}
    </button>
  </div>
</template>
