<script setup lang="ts">
import { X } from '@lucide/vue';
import IconButton from '../controls/IconButton.vue';
import { useToasts } from '../state/toasts-store';
import { visible } from '../ui/text';

const toasts = useToasts();
</script>

<!-- What lasts takes a strip at the foot of the window, so that it covers nothing. What passes floats above that. -->
<template>
  <section class="fixed toasts" aria-label="Messages" aria-live="polite">
    <div class="passing">
      <p v-for="{ id, message } in toasts.list.filter(({ lasting }) => !lasting)" :key="id" class="wrap">
        {{ message }}
      </p>
    </div>
    <div
      v-for="{ id, status, message } in toasts.list.filter(({ lasting }) => lasting)"
      :key="id"
      class="banner lasting"
      :class="status ? 'red' : 'blue'"
      :role="status ? 'alert' : undefined"
    >
      <p class="grow wrap" :title="message">
        <code v-if="status" class="strong">{{ status }}{{ ' ' }}</code
        >{{ visible(message) }}
      </p>
      <IconButton class="small" :icon="X" label="Dismiss" @click="toasts.dismiss(id)" />
    </div>
  </section>
</template>

<style scoped>
.toasts {
  position: relative;
}

.lasting {
  border-top: 1px solid var(--border);
  border-bottom: 0;
}

.lasting p {
  display: -webkit-box;
  overflow: hidden;
  -webkit-box-orient: vertical;
  -webkit-line-clamp: 2;
}

.passing {
  position: absolute;
  z-index: 70;
  bottom: calc(100% + 16px);
  left: 50%;
  display: grid;
  gap: 8px;
  justify-items: center;
  transform: translateX(-50%);
  pointer-events: none;
}

.passing p {
  max-width: 480px;
  padding: 7px 12px;
  border-radius: 8px;
  background: var(--bg-raised);
  box-shadow: var(--shadow);
}
</style>
