<script setup lang="ts">
import type { Failure, FreshComparison } from '@protocol';
import FailureNote from '../../ui/status/FailureNote.vue';
import ValueChanges from '../../ui/values/ValueChanges.vue';

/** With neither, the new process is still at work. */
defineProps<{ comparison?: FreshComparison; failure?: Failure }>();
</script>

<template>
  <section class="block" aria-label="In a fresh instance" aria-live="polite">
    <h3 class="caption">In a fresh instance</h3>
    <FailureNote v-if="failure" :failure="failure" />
    <p v-else-if="!comparison" class="soft">Starting a new process…</p>
    <template v-else>
      <p v-if="!comparison.answered" class="note amber">
        The new process did not answer in time, and was stopped.
      </p>
      <template v-if="comparison.result.length + comparison.view.length + comparison.links.length > 0">
        <p class="soft">From <del>this instance</del> to <ins>a new process</ins>:</p>
        <ValueChanges :changes="[...comparison.result, ...comparison.view, ...comparison.links]" />
      </template>
      <p v-else class="soft">
        A new process gives the same {{ comparison.answered ? 'result, ' : '' }}view and parameter links.
      </p>
    </template>
  </section>
</template>
