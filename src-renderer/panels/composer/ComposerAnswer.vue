<script setup lang="ts">
import { useWorkspace } from '../../state/workspace-store';
import FailureNote from '../../ui/FailureNote.vue';
import JsonTree from '../../ui/JsonTree.vue';
import { toneOf } from '../../ui/tones';
import { useComposer } from './composer-store';

const workspace = useWorkspace();
const composer = useComposer();
</script>

<template>
  <div v-if="composer.sent" class="block" role="status" aria-label="Answer">
    <div class="across">
      <h3 class="caption">Answer</h3>
      <span v-if="composer.redelivery" class="tag" :class="toneOf(composer.redelivery.row.mark)">{{
        composer.redelivery.row.label
      }}</span>
      <template v-else-if="composer.sent.state === 'handled'">
        <span class="tag" :class="toneOf(composer.sent.added.outcome)">{{
          composer.sent.added.outcome
        }}</span>
        <span class="soft clip">{{ workspace.nameOf(composer.sent.added.url) }}</span>
      </template>
    </div>
    <template v-if="composer.redelivery">
      <p v-if="composer.redelivery.settlement?.kind !== 'result'" class="soft">Waiting for the module…</p>
      <FailureNote v-else-if="composer.redelivery.row.error" :failure="composer.redelivery.row.error" />
      <p v-else-if="composer.redelivery.abridged" class="soft">It is large. Select its row to read it.</p>
      <JsonTree v-else :value="composer.redelivery.settlement.result ?? null" :depth="0" />
    </template>
    <JsonTree v-else-if="composer.sent.state === 'handled'" :value="composer.sent.added.result" :depth="0" />
    <FailureNote v-else-if="composer.sent.state === 'failed'" :failure="composer.sent.failure" />
    <p v-else class="soft">Waiting for the module…</p>
  </div>
</template>
