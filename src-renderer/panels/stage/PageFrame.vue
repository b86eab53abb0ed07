<script setup lang="ts">
import { promptParams, type TapMessage } from '@common/pages/channel';
import { Code } from '@lucide/vue';
import type { Json, PageBlock, PageReport } from '@protocol';
import { StoryscopeError } from '@protocol/errors';
import { computed, ref, watch } from 'vue';
import { useBus } from '../../bus/bus-store';
import IconButton from '../../controls/IconButton.vue';
import TextButton from '../../controls/TextButton.vue';
import { useSelection } from '../../state/selection-store';
import { useToasts } from '../../state/toasts-store';
import { visible } from '../../ui/text';
import { isLivePlace, type SurfacePlace } from './surface-place';
import { useSurfaceSizes } from './surface-sizes-store';
import { usePageChannel } from './use-page-channel';

const props = defineProps<{ place: SurfacePlace; block: PageBlock; url: string }>();
const emit = defineEmits<{ reload: []; hangs: [hangs: boolean] }>();
const bus = useBus();
const selection = useSelection();
const toasts = useToasts();
const sizes = useSurfaceSizes();
const desktop = window.storyscope;
const frame = ref<HTMLIFrameElement | null>(null);

const isLive = computed(() => isLivePlace(props.place));
const address = { story: props.place.story.id, path: props.place.surface.path, page: props.block.id };

const size = computed(() => sizes.sizeOf(address.story, props.place.surface.lane));

async function tap({ id, value, prompt }: TapMessage): Promise<Json> {
  const { unprompted, gesture } = promptParams(prompt);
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
  const { result } = await bus.call('view.tap', { ...address, id, value, unprompted, gesture });
  return result;
}

/** With nothing to report, it tells the host that the page is being drawn. */
function report(parts?: PageReport): void {
  if (!isLive.value) return;
  bus.call('page.report', { ...address, ...parts }).then(
    ({ fault }) => {
      if (fault && !unresponsive.value) trouble.value ??= `The page failed. ${fault}`;
    },
    // The story may have been deleted meanwhile, or the page has made the report up.
    () => undefined,
  );
}

const { state, unresponsive, trouble } = usePageChannel(frame, {
  origin: new URL(props.url).origin,
  data: () => ({ data: props.block.data ?? null, shown: props.place.surface.shown ?? 0 }),
  tap,
  report,
  began: report,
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

watch(unresponsive, (hangs) => {
  emit('hangs', hangs);
  if (hangs) report({ fault: { message: 'It stopped responding.' } });
});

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
  <div v-if="state !== 'flooding'" class="window" :class="{ sized: size }" :tabindex="size && 0">
    <!-- With `allow-same-origin` it keeps its own origin, which is never the console's. -->
    <iframe
      ref="frame"
      :src="url"
      :style="size && { width: `${size.width}px`, height: `${size.height}px` }"
      :title="`Page ${block.id}`"
      sandbox="allow-scripts allow-same-origin allow-forms allow-modals"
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

.sized {
  overflow: auto;
  background: var(--bg-sunken);
}

.sized iframe {
  inset: 0;
  margin-inline: auto;
  background: var(--bg);
  box-shadow: 0 0 0 1px var(--border);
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
