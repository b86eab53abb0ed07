<script setup lang="ts">
import { Check } from '@lucide/vue';
import type { Mismatch } from '@protocol';
import { computed } from 'vue';
import { useNavigation } from '../../state/navigation-store';
import { useSelection } from '../../state/selection-store';
import { useToasts } from '../../state/toasts-store';
import { useEdits } from './edits-store';
import MismatchDetails from './MismatchDetails.vue';
import { useScenarios } from './scenarios-store';

defineProps<{ failure: Mismatch }>();
const navigation = useNavigation();
const selection = useSelection();
const toasts = useToasts();
const scenarios = useScenarios();
const edits = useEdits();
const isUpdating = computed(() => edits.updating === scenarios.key);

function showEvent(seq: number): void {
  navigation.go({ editingScenario: false });
  if (navigation.layout === 'stage') navigation.go({ layout: 'both' });
  selection.jumpTo(seq);
}
</script>

<!-- Every change that Accept would make is listed above the button. -->
<template>
  <div class="stack" role="alert">
    <MismatchDetails
      v-for="(wrong, index) in [failure, ...(failure.others ?? [])]"
      :key="index"
      :wrong="wrong"
    />
    <div class="across flow">
      <button
        v-if="failure.acceptable && scenarios.earlier === undefined"
        type="button"
        class="btn"
        title="Expect what came, here and wherever else in the scenario the same thing changed"
        :disabled="!edits.allowed"
        @click="toasts.attempt(() => edits.update('failure'))"
      >
        <Check />{{ isUpdating ? 'Accepting…' : 'Accept' }}
      </button>
      <button
        v-if="failure.seq !== null && scenarios.showsRun"
        type="button"
        class="btn"
        @click="showEvent(failure.seq)"
      >
        Show the event
      </button>
    </div>
  </div>
</template>
