<script setup lang="ts">
import { CircleDot } from '@lucide/vue';
import { computed } from 'vue';
import ActionButton from '../../../controls/ActionButton.vue';
import TextButton from '../../../controls/TextButton.vue';
import { useNavigation } from '../../../state/navigation-store';
import { useScenarios } from '../scenarios-store';
import { useEdits } from './edits-store';

const navigation = useNavigation();
const scenarios = useScenarios();
const edits = useEdits();
const place = computed(() => {
  const after = scenarios.current?.recordingAfter ?? -1;
  return after < 0 ? 'at the start' : `after step ${after + 1}`;
});

async function end(keep: boolean): Promise<void> {
  const { choice } = scenarios;
  await (keep ? edits.edit({ kind: 'recorded' }) : scenarios.stop());
  if (choice) await scenarios.show(choice);
}
</script>

<template>
  <section v-if="scenarios.isRecording && scenarios.showsRun" class="banner blue" aria-label="Recording">
    <CircleDot />
    <span v-if="scenarios.isBusy" class="grow">Running the steps before the recording…</span>
    <span v-else class="grow words">
      Recording {{ place }}. Tap on the Stage, or
      <ActionButton v-if="navigation.screen !== 'story'" class="link strong" command="compose">
        send an intent</ActionButton
      ><template v-else>send an intent</template>.
    </span>
    <TextButton
      class="small primary"
      label="Add the steps"
      :disabled="scenarios.isBusy"
      :run="() => end(true)"
    />
    <TextButton class="small" label="Discard" :run="() => end(false)" />
  </section>
</template>

<style scoped>
.words {
  min-width: 180px;
}
</style>
