<script setup lang="ts">
import { Code } from '@lucide/vue';
import type { Json } from '@protocol';
import { ref, watch } from 'vue';
import { CallError, useBus } from '../../bus/bus-store';
import { useSelection } from '../../state/selection-store';
import { useToasts } from '../../state/toasts-store';
import IconButton from '../../ui/IconButton.vue';
import { visible } from '../../ui/text';
import type { PagePlace } from './page-place';
import { usePageChannel } from './use-page-channel';

const props = defineProps<{ place: PagePlace; url: string }>();
const emit = defineEmits<{ reload: []; hangs: [hangs: boolean] }>();
const bus = useBus();
const selection = useSelection();
const toasts = useToasts();
const desktop = window.storyscope;
const frame = ref<HTMLIFrameElement | null>(null);

async function tap(id: string, value: Json | undefined): Promise<Json> {
  const { story, at, surface, block, live } = props.place;
  const isByHand = document.activeElement === frame.value && navigator.userActivation.isActive;
  if (!live && isByHand) toasts.tell('This page is only being looked at, so it cannot tap.');
  if (!live)
    throw new CallError(
      'INVALID_COMMAND',
      at === undefined
        ? 'The page cannot tap, since its module is not running.'
        : 'The page shows an earlier moment, so it cannot tap.',
    );
  // A page may also tap by itself, which must not scroll the timeline under its reader.
  if (isByHand) selection.following = true;
  return (
    await bus.call('view.tap', {
      story,
      path: surface.path,
      page: block.id,
      id,
      value,
      unprompted: !isByHand,
    })
  ).result;
}

const { state, unresponsive, trouble } = usePageChannel(frame, {
  origin: new URL(props.url).origin,
  data: () => props.place.block.data ?? null,
  shown: () => props.place.surface.shown,
  tap,
  log(lines, dropped) {
    const { story, surface, block, live } = props.place;
    // The story may have gone meanwhile, and its logs with it.
    if (live)
      bus
        .call('page.log', { story, path: surface.path, page: block.id, lines, dropped })
        .catch(() => undefined);
  },
});

watch(unresponsive, (hangs) => emit('hangs', hangs));

function inspect(): void {
  const box = frame.value?.getBoundingClientRect();
  if (box) desktop?.inspectAt({ x: box.x + box.width / 2, y: box.y + box.height / 2 });
}
</script>

<template>
  <div v-if="state === 'flooding' || unresponsive || trouble !== null" class="banner amber" role="status">
    <span class="grow wrap">{{
      state === 'flooding'
        ? 'The page sent messages without pause, and was stopped.'
        : unresponsive
          ? 'The page is not responding.'
          : visible(trouble ?? '')
    }}</span>
    <button type="button" class="btn small" @click="$emit('reload')">Reload</button>
  </div>
  <div v-if="state !== 'flooding'" class="window">
    <!-- With `allow-same-origin` it keeps its own origin, which is never the console's. -->
    <iframe
      ref="frame"
      :src="url"
      :title="`Page ${place.block.id}`"
      sandbox="allow-scripts allow-same-origin allow-forms"
      referrerpolicy="no-referrer"
    />
    <div
      v-if="state === 'loading'"
      class="placeholder"
      role="img"
      aria-label="Loading"
      :style="{ background: place.surface.placeholderColor ?? undefined }"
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

.placeholder {
  background: var(--bg-hover);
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
