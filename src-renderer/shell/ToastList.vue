<script setup lang="ts">
import { X } from '@lucide/vue';
import { useToasts } from '../state/toasts-store';
import FailureNote from '../ui/FailureNote.vue';
import IconButton from '../ui/IconButton.vue';

const toasts = useToasts();
</script>

<template>
  <section class="toasts" aria-label="Messages" aria-live="polite">
    <div
      v-for="{ id, status, message, lasting } in toasts.list"
      :key="id"
      class="toast"
      :class="{ failed: status }"
      :role="status ? 'alert' : undefined"
    >
      <FailureNote v-if="status" class="grow" :failure="{ status, message }" />
      <p v-else class="wrap">{{ message }}</p>
      <IconButton v-if="lasting" :icon="X" label="Dismiss" @click="toasts.dismiss(id)" />
    </div>
  </section>
</template>

<style scoped>
.toasts {
  position: fixed;
  z-index: 70;
  bottom: 16px;
  left: 50%;
  display: grid;
  gap: 8px;
  justify-items: center;
  transform: translateX(-50%);
}

.toast {
  display: flex;
  max-width: 480px;
  max-height: 200px;
  padding: 7px 12px;
  overflow: auto;
  border-radius: 8px;
  background: var(--bg-raised);
  box-shadow: var(--shadow);
}

.failed {
  padding: 2px;
  background: var(--red-bg);
}
</style>
