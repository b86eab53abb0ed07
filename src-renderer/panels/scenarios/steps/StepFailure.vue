<script setup lang="ts">
import { Check } from '@lucide/vue';
import type { Mismatch } from '@protocol';
import TextButton from '../../../controls/TextButton.vue';
import { useNavigation } from '../../../state/navigation-store';
import { useSelection } from '../../../state/selection-store';
import { useEdits } from '../editing/edits-store';
import { useScenarios } from '../scenarios-store';
import MismatchDetails from './MismatchDetails.vue';

defineProps<{ failure: Mismatch }>();
const navigation = useNavigation();
const selection = useSelection();
const scenarios = useScenarios();
const edits = useEdits();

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
      <TextButton
        v-if="failure.acceptable && scenarios.current?.canAccept && scenarios.earlier === undefined"
        :icon="Check"
        :label="edits.isUpdating ? 'Accepting…' : 'Accept'"
        title="Expect what came, here and wherever else in the scenario the same thing changed"
        :disabled="!edits.allowed"
        :run="() => edits.update('failure')"
      />
      <TextButton
        v-if="failure.seq !== null && scenarios.showsRun"
        label="Show the event"
        @click="showEvent(failure.seq)"
      />
    </div>
  </div>
</template>
