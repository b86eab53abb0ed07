<script setup lang="ts">
import { X } from '@lucide/vue';
import type { StepReport } from '@protocol';
import { computed } from 'vue';
import IconButton from '../../../controls/IconButton.vue';
import { visible } from '../../../ui/text';
import { useEdits } from '../editing/edits-store';
import ViewLines from './ViewLines.vue';

const MOST_COLLAPSED = 4;

/** While the step is not `open`, only the first few expectations are shown, one line each. */
const props = defineProps<{ step: number; claims: StepReport['claims']; open: boolean }>();
const edits = useEdits();

const shown = computed(() =>
  props.open || props.claims.length <= MOST_COLLAPSED
    ? props.claims
    : props.claims.slice(0, MOST_COLLAPSED - 1),
);
</script>

<template>
  <div class="stack claims" :class="{ spread: open }" role="group" aria-label="Expectations">
    <template v-for="({ words, lines }, index) in shown" :key="index">
      <div class="across from-top claim">
        <p class="grow soft" :class="open ? 'wrap' : 'clip'" :title="open ? undefined : words">
          {{ visible(words) }}
        </p>
        <IconButton
          v-if="open && edits.allowed"
          class="small"
          :icon="X"
          :label="`Remove: ${words}`"
          :run="() => edits.edit({ kind: 'unexpect', step, claim: index })"
        />
      </div>
      <ViewLines
        v-if="open && lines?.length"
        label="The view"
        :lines="lines.map((line) => ({ ...line, mark: 'same' }))"
      />
    </template>
    <p v-if="shown.length < claims.length" class="soft">and {{ claims.length - shown.length }} more</p>
  </div>
</template>

<style scoped>
.claims {
  gap: 0;
  font-size: 12px;
}

.spread {
  gap: 4px;
}

.claim {
  gap: 2px;
}

.btn {
  height: 18px;
  padding: 0 2px;
}
</style>
