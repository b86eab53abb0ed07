<script setup lang="ts">
import { plural } from '@common/text/words';
import { ExternalLink } from '@lucide/vue';
import type { StackFrame } from '@protocol';
import { computed } from 'vue';
import ActionButton from '../../controls/ActionButton.vue';
import IconButton from '../../controls/IconButton.vue';
import { useSources } from '../../state/sources-store';

const props = defineProps<{ frames: StackFrame[] }>();
const sources = useSources();

const own = computed(() => props.frames.filter(({ origin }) => origin !== 'library'));
const others = computed(() => props.frames.filter(({ origin }) => origin === 'library'));
const placeOf = ({ file, line }: StackFrame): string => (line === null ? file : `${file}:${line}`);
</script>

<template>
  <ol v-if="own.length > 0" aria-label="Frames">
    <li v-for="(frame, index) in own" :key="index" class="across frame">
      <ActionButton v-if="frame.origin === 'source'" class="link mono" :run="() => sources.open(frame)">
        {{ placeOf(frame) }}
      </ActionButton>
      <code v-else class="wrap">{{ placeOf(frame) }}</code>
      <code class="soft clip grow" :title="frame.name">{{ frame.name }}</code>
      <IconButton
        v-if="frame.origin === 'source'"
        class="small"
        :icon="ExternalLink"
        :label="`Open line ${frame.line} in your editor`"
        :run="() => sources.openInOwnEditor(frame)"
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
