<script setup lang="ts">
import { X } from '@lucide/vue';
import type { Notice } from '@protocol';
import { computed, ref } from 'vue';
import IconButton from '../controls/IconButton.vue';
import { useWorkspace } from '../state/workspace-store';
import { SEVERITY_ORDER } from '../ui/status/severity';
import SeverityIcon from '../ui/status/SeverityIcon.vue';
import { visible } from '../ui/text';

const DISMISSED_KEY = 'storyscope.v1.dismissed-notices';

const workspace = useWorkspace();
const dismissed = ref(localStorage.getItem(DISMISSED_KEY) ?? '');

// Each host numbers its notices from 1.
const keyOf = ({ id, time }: Notice): string => `${id}@${time}`;
const isDismissed = (notice: Notice): boolean => dismissed.value.split(' ').includes(keyOf(notice));
const listed = computed(() => workspace.info?.notices ?? []);
const shown = computed(() =>
  listed.value
    .filter((notice) => !isDismissed(notice))
    .sort((a, b) => SEVERITY_ORDER[a.severity] - SEVERITY_ORDER[b.severity]),
);

function dismiss(notice: Notice): void {
  dismissed.value = [...listed.value.filter(isDismissed), notice].map(keyOf).join(' ');
  localStorage.setItem(DISMISSED_KEY, dismissed.value);
}
</script>

<template>
  <section v-if="shown.length > 0" class="fixed notices" aria-label="Notices">
    <div
      v-for="notice in shown"
      :key="keyOf(notice)"
      class="banner"
      :class="notice.severity === 'error' ? 'red' : 'amber'"
      role="alert"
    >
      <SeverityIcon :severity="notice.severity" />
      <span class="grow wrap">{{ visible(notice.message) }}</span>
      <IconButton
        v-if="notice.severity !== 'error'"
        class="small"
        :icon="X"
        label="Dismiss"
        @click="dismiss(notice)"
      />
    </div>
  </section>
</template>

<style scoped>
.notices {
  max-height: 25vh;
  overflow: auto;
}

.banner {
  min-height: 33px;
}
</style>
