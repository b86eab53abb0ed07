<script setup lang="ts">
import { CircleDot } from '@lucide/vue';
import { computed } from 'vue';
import { useComposeRequest } from '../../state/compose-request-store';
import { useNavigation } from '../../state/navigation-store';
import { useToasts } from '../../state/toasts-store';
import { useEdits } from './edits-store';
import { useScenarios } from './scenarios-store';

const navigation = useNavigation();
const compose = useComposeRequest();
const toasts = useToasts();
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
      <button v-if="navigation.screen !== 'story'" type="button" class="link strong" @click="compose.reveal">
        send an intent</button
      ><template v-else>send an intent</template>.
    </span>
    <button
      type="button"
      class="btn small primary"
      :disabled="scenarios.isBusy"
      @click="toasts.attempt(() => end(true))"
    >
      Add the steps
    </button>
    <button type="button" class="btn small" @click="toasts.attempt(() => end(false))">Discard</button>
  </section>
</template>

<style scoped>
.words {
  min-width: 180px;
}
</style>
