<script setup lang="ts">
/** What becomes of one password that was typed in the story. */
export interface PasswordPlan {
  name: string;
  keep: 'env-file' | 'scenario' | 'nowhere';
}

defineProps<{ label: string }>();
const plan = defineModel<PasswordPlan>({ required: true });
</script>

<template>
  <div class="stack" role="group" :aria-label="label" style="gap: 4px">
    <p>{{ label }}</p>
    <div class="across">
      <select v-model="plan.keep" class="field fixed" style="width: auto" aria-label="Where to keep it">
        <option value="env-file">Keep it in .env as</option>
        <option value="nowhere">Read it from the variable</option>
        <option value="scenario">It is no secret: write it out</option>
      </select>
      <input
        v-if="plan.keep !== 'scenario'"
        v-model.trim="plan.name"
        class="field mono grow"
        aria-label="Name of the secret"
      />
    </div>
  </div>
</template>
