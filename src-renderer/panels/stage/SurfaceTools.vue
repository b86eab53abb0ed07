<script setup lang="ts">
import { Maximize2, Minimize2, Ruler } from '@lucide/vue';
import type { PageSize } from '@protocol';
import { invalidCommand } from '@protocol/errors';
import { computed } from 'vue';
import IconButton from '../../controls/IconButton.vue';
import MenuButton from '../../controls/MenuButton.vue';
import PromptDialog from '../../controls/PromptDialog.vue';
import type { Command } from '../../state/commands-store';
import { useDialogs } from '../../state/dialogs-store';
import { useNavigation } from '../../state/navigation-store';
import type { SurfacePlace } from './surface-place';
import { useSurfaceSizes } from './surface-sizes-store';

const PRESETS = {
  Phone: { width: 375, height: 667 },
  Tablet: { width: 768, height: 1024 },
  Laptop: { width: 1280, height: 800 },
};
const PIXELS = { least: 100, most: 4000 };

const props = defineProps<{ place: SurfacePlace }>();
const dialogs = useDialogs();
const navigation = useNavigation();
const sizes = useSurfaceSizes();

const story = computed(() => props.place.story.id);
const lane = computed(() => props.place.surface.lane);
const isMaximised = computed(() => sizes.maximisedIn(story.value) === lane.value);
const size = computed(() => sizes.sizeOf(story.value, lane.value));
const hasOwnPages = computed(() => {
  const { view, isDrawnByHost } = props.place.surface;
  return !isDrawnByHost && view?.some(({ type }) => type === 'page');
});

const inWords = ({ width, height }: PageSize): string => `${width} × ${height}`;
const setSize = (chosen: PageSize | undefined): void => sizes.setSize(story.value, lane.value, chosen);

function parseSize(text: string): PageSize {
  const [width = 0, height = 0] = /^(\d+)\s*[x×*, ]\s*(\d+)$/i.exec(text)?.slice(1).map(Number) ?? [];
  if (Math.min(width, height) >= PIXELS.least && Math.max(width, height) <= PIXELS.most)
    return { width, height };
  throw invalidCommand(
    `Give a width and a height from ${PIXELS.least} to ${PIXELS.most}, such as 800 x 600.`,
  );
}

function askForSize(): void {
  dialogs.show(PromptDialog, {
    title: 'Size of the page',
    description: 'Its width and height in pixels. A recording replays the page at this size.',
    action: 'Resize',
    label: 'Width and height',
    initial: size.value && inWords(size.value),
    placeholder: '800 x 600',
    save: (text: string) => setSize(parseSize(text)),
  });
}

/** Above the timeline the Stage is low, so a maximised surface takes the timeline's room too. */
function toggleMaximised(): void {
  const isBesideTimeline = navigation.layout === 'both';
  if (!isMaximised.value && isBesideTimeline) navigation.go({ layout: 'stage' });
  if (isMaximised.value && sizes.hidTimeline && navigation.layout === 'stage')
    navigation.go({ layout: 'both' });
  sizes.hidTimeline = !isMaximised.value && isBesideTimeline;
  sizes.toggleMaximised(story.value, lane.value);
}

const items = computed((): Command[] => [
  { label: 'Fit the surface', run: () => setSize(undefined) },
  ...Object.entries(PRESETS).map(([label, preset], index) => ({
    label,
    hint: inWords(preset),
    apart: index === 0,
    run: () => setSize(preset),
  })),
  { label: 'Another size…', run: askForSize },
]);
</script>

<template>
  <div class="across fixed" style="gap: 0">
    <MenuButton
      v-if="hasOwnPages"
      class="small"
      :label="`Size of the page in ${lane}${size ? `: ${inWords(size)}` : ''}`"
      :items="items"
    >
      <span v-if="size" class="numeric">{{ inWords(size) }}</span>
      <Ruler v-else />
    </MenuButton>
    <IconButton
      class="small"
      :icon="isMaximised ? Minimize2 : Maximize2"
      :label="`${isMaximised ? 'Restore' : 'Maximise'} ${lane}`"
      @click="toggleMaximised"
    />
  </div>
</template>
