<script setup lang="ts">
import { Code } from '@lucide/vue';
import type { Json, PageBlock } from '@protocol';
import { StoryscopeError } from '@protocol/errors';
import { computed, ref, watch } from 'vue';
import { useBus } from '../../bus/bus-store';
import IconButton from '../../controls/IconButton.vue';
import TextButton from '../../controls/TextButton.vue';
import { useSelection } from '../../state/selection-store';
import { useToasts } from '../../state/toasts-store';
import { visible } from '../../ui/text';
import type { SurfacePlace } from './surface-place';
import { usePageChannel, type TapMessage } from './use-page-channel';

const props = defineProps<{ place: SurfacePlace; block: PageBlock; url: string }>();
const emit = defineEmits<{ reload: []; hangs: [hangs: boolean] }>();
const bus = useBus();
const selection = useSelection();
const toasts = useToasts();
const desktop = window.storyscope;
const frame = ref<HTMLIFrameElement | null>(null);

/** A live page may tap, and what it prints is kept. */
const isLive = computed(
  () => !props.place.readOnly && ['starting', 'running'].includes(props.place.instance.state),
);
const address = { story: props.place.story.id, path: props.place.surface.path, page: props.block.id };

async function tap({ id, value, unprompted }: TapMessage): Promise<Json> {
  if (!isLive.value) {
    if (!unprompted) toasts.tell('This page is only being looked at, so it cannot tap.');
    throw new StoryscopeError(
      'INVALID_COMMAND',
      props.place.at === undefined
        ? 'The page cannot tap, since its module is not running.'
        : 'The page shows an earlier moment, so it cannot tap.',
    );
  }
  // A page that taps by itself must not scroll the timeline while someone reads it.
  if (!unprompted && props.place.isVisible) selection.following = true;
  const { result } = await bus.call('view.tap', { ...address, id, value, unprompted });
  return result;
}

const { state, unresponsive, trouble } = usePageChannel(frame, {
  origin: new URL(props.url).origin,
  data: () => props.block.data ?? null,
  shown: () => props.place.surface.shown,
  tap,
  escape: () => props.place.at !== undefined && selection.clear(),
  log(lines, dropped) {
    // The story may have been deleted meanwhile, and its logs with it.
    if (isLive.value) bus.call('page.log', { ...address, lines, dropped }).catch(() => undefined);
  },
});

const warning = computed(() => {
  if (state.value === 'flooding') return 'The page sent messages without pause, and was stopped.';
  return unresponsive.value ? 'The page is not responding.' : trouble.value;
});

watch(unresponsive, (hangs) => emit('hangs', hangs));

function inspect(): void {
  const box = frame.value?.getBoundingClientRect();
  if (box) desktop?.inspectAt({ x: box.x + box.width / 2, y: box.y + box.height / 2 });
}
</script>

<template>
  <div v-if="place.isVisible && warning !== null" class="banner amber" role="status">
    <span class="grow wrap">{{ visible(warning) }}</span>
    <TextButton class="small" label="Reload" @click="$emit('reload')" />
  </div>
  <div v-if="state !== 'flooding'" class="window">
    <!-- With `allow-same-origin` it keeps its own origin, which is never the console's. -->
    <iframe
      ref="frame"
      :src="url"
      :title="`Page ${block.id}`"
      sandbox="allow-scripts allow-same-origin allow-forms"
      referrerpolicy="no-referrer"
    />
    <div
      v-if="state === 'loading'"
      class="placeholder"
      role="img"
      aria-label="Loading"
      :style="{ background: place.surface.placeholderColor ?? 'var(--bg-hover)' }"
    />
    <IconButton
      v-if="desktop"
      class="small tools"
      :icon="Code"
      label="Open the page's DevTools"
      @click="inspect"
    />
  </div>
</template>

<style scoped>
.window {
  position: relative;
  flex: 1;
}

iframe,
.placeholder {
  position: absolute;
  width: 100%;
  height: 100%;
  border: 0;
}

.btn.tools {
  position: absolute;
  top: 4px;
  right: 4px;
  border-color: var(--border);
  background: var(--bg-raised);
  opacity: 0;
}

.window:hover .tools,
.tools:focus-visible {
  opacity: 1;
}
</style>
