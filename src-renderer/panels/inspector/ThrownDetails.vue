<script setup lang="ts">
import { Copy } from '@lucide/vue';
import type { Failure, Thrown } from '@protocol';
import { computed } from 'vue';
import IconButton from '../../controls/IconButton.vue';
import { useToasts } from '../../state/toasts-store';
import { visible } from '../../ui/text';
import SourceExcerpt from './SourceExcerpt.vue';
import StackFrames from './StackFrames.vue';

const props = defineProps<{ thrown: Thrown; failure: Failure; heading?: string }>();
const toasts = useToasts();

const excerpted = computed(() =>
  props.thrown.errors.findIndex(({ frames }) => frames.some(({ origin }) => origin === 'source')),
);
</script>

<template>
  <section class="block" aria-label="Error">
    <div class="across">
      <h3 class="caption grow">{{ heading ?? failure.status }}</h3>
      <IconButton
        class="small"
        :icon="Copy"
        label="Copy the stack"
        :run="() => toasts.copy(thrown.stack, 'the stack')"
      />
    </div>
    <p v-if="failure.status !== 'HANDLER_REJECTED'" class="wrap">
      {{ visible(failure.message.split('\n')[0] ?? '') }}
    </p>
    <template v-for="({ name, message, frames }, index) in thrown.errors" :key="index">
      <p class="note red">
        <span v-if="index > 0">Caused by </span><code class="strong">{{ name }}</code>
        <span style="display: block">{{ visible(message) }}</span>
      </p>
      <SourceExcerpt v-if="thrown.excerpt && index === excerpted" :excerpt="thrown.excerpt" />
      <StackFrames :frames="frames" />
    </template>
    <p v-if="thrown.errors.every(({ frames }) => frames.length === 0)" class="soft">
      It has no stack. Throw an Error to get one.
    </p>
  </section>
</template>
