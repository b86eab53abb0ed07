<script setup lang="ts">
import { plural } from '@common/text/words';
import { ExternalLink } from '@lucide/vue';
import type { StackFrame } from '@protocol';
import { computed } from 'vue';
import IconButton from '../../controls/IconButton.vue';
import { useToasts } from '../../state/toasts-store';
import { useSources } from '../../state/use-sources';

const props = defineProps<{ frames: StackFrame[] }>();
const toasts = useToasts();
const sources = useSources();

const own = computed(() => props.frames.filter(({ origin }) => origin !== 'library'));
const others = computed(() => props.frames.filter(({ origin }) => origin === 'library'));
const placeOf = ({ file, line }: StackFrame): string => (line === null ? file : `${file}:${line}`);
</script>

<template>
  <ol v-if="own.length > 0" aria-label="Frames">
    <li v-for="(frame, index) in own" :key="index" class="across frame">
      <button
        v-if="frame.origin === 'source'"
        type="button"
        class="link mono"
        @click="toasts.attempt(() => sources.open(frame))"
      >
        {{ placeOf(frame) }}
      </button>
      <code v-else class="wrap">{{ placeOf(frame) }}</code>
      <code class="soft clip grow" :title="frame.name">{{ frame.name }}</code>
      <IconButton
        v-if="frame.origin === 'source'"
        class="small"
        :icon="ExternalLink"
        :label="`Open line ${frame.line} in your editor`"
        @click="toasts.attempt(() => sources.openInOwnEditor(frame))"
      />
    </li>
  </ol>
  <details v-if="others.length > 0" class="soft">
    <summary>{{ plural(others.length, 'frame') }} in libraries</summary>
    <p v-for="(frame, index) in others" :key="index" class="mono wrap">
      {{ placeOf(frame) }} {{ frame.name }}
    </p>
  </details>
</template>

<style scoped>
.frame {
  min-height: 22px;
}
</style>
