<script setup lang="ts">
import { storeToRefs } from 'pinia';
import { useWorkspace } from '../../state/workspace-store';
import FailureNote from '../../ui/status/FailureNote.vue';
import { toneOf } from '../../ui/status/tones';
import JsonTree from '../../ui/values/JsonTree.vue';
import { useSending } from './sending-store';

const workspace = useWorkspace();
const { answer, redelivery } = storeToRefs(useSending());
</script>

<template>
  <div v-if="answer" class="block fixed answer" tabindex="0" role="status" aria-label="Answer">
    <div class="across">
      <h3 class="caption">Answer</h3>
      <span v-if="redelivery" class="tag" :class="toneOf(redelivery.row.mark)">{{
        redelivery.row.label
      }}</span>
      <template v-else-if="answer.state === 'handled'">
        <span class="tag" :class="toneOf(answer.added.outcome)">{{
          workspace.byUrl.get(answer.added.url)?.module?.agent ? 'answered' : answer.added.outcome
        }}</span>
        <span class="soft clip">{{ workspace.nameOf(answer.added.url) }}</span>
      </template>
    </div>
    <template v-if="redelivery">
      <p v-if="redelivery.settlement?.kind !== 'result'" class="soft">Waiting for the module…</p>
      <FailureNote v-else-if="redelivery.row.error" :failure="redelivery.row.error" />
      <p v-else-if="redelivery.abridged" class="soft">It is large. Select its row to read it.</p>
      <JsonTree v-else :value="redelivery.settlement.result ?? null" />
    </template>
    <JsonTree v-else-if="answer.state === 'handled'" :value="answer.added.result" />
    <FailureNote v-else-if="answer.state === 'failed'" :failure="answer.failure" />
    <p v-else class="soft">Waiting for the module…</p>
  </div>
</template>

<style scoped>
.answer {
  max-height: 26%;
  overflow: auto;
  border-top: 1px solid var(--border);
  border-bottom: 0;
}

.answer > * {
  flex: none;
}
</style>
