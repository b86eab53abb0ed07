<script setup lang="ts">
const text = defineModel<string>({ required: true });
defineProps<{ label: string; rows: number; problem: string | undefined; warning: string | undefined }>();
</script>

<template>
  <textarea
    v-model="text"
    class="field mono"
    :rows="rows"
    :aria-label="label"
    spellcheck="false"
    :aria-invalid="problem !== undefined"
  />
  <p v-if="problem" class="red toned wrap">{{ problem }}</p>
  <p v-else-if="warning" class="amber toned wrap" role="status">{{ warning }}</p>
</template>
