<script setup lang="ts">
import { moduleColors } from '@common/instances';
import type { Changes, Frame, Surface } from '@protocol';
import { computed, watch } from 'vue';
import { useBus } from '../../bus/bus-store';
import { useQuery } from '../../bus/use-query';
import ActionButton from '../../controls/ActionButton.vue';
import EmptyState from '../../ui/layout/EmptyState.vue';
import LongName from '../../ui/values/LongName.vue';
import type { SurfacePlace } from './surface-place';
import { useSurfaceSizes } from './surface-sizes-store';
import SurfaceCard from './SurfaceCard.vue';

const WHOLE: Frame = { x: 0, y: 0, width: 1, height: 1 };

/** With `at`, it draws the story as it was after that event. */
const props = defineProps<{ story: string; at?: number; isVisible: boolean }>();
const emit = defineEmits<{ pages: [count: number] }>();
const bus = useBus();
const sizes = useSurfaceSizes();

const moment = (): { story: string; at?: number } => ({ story: props.story, at: props.at });
const isStale = (changes: Changes): boolean =>
  changes.workspace || (props.at === undefined && changes.stories.includes(props.story));
const layout = useQuery('story.stage', moment, isStale).data;
const description = useQuery('story.get', moment, isStale).data;

/** A surface that another has come in front of is no longer maximised. */
const maximised = computed(() =>
  layout.value?.surfaces.find(({ lane, frame }) => frame && lane === sizes.maximisedIn(props.story)),
);

const places = computed((): SurfacePlace[] => {
  const story = description.value;
  if (!story || !layout.value) return [];
  const { at } = props;
  const readOnly = at !== undefined || story.readOnly;
  const colorOf = moduleColors(story);
  return layout.value.surfaces.flatMap((surface) => {
    const instance = story.instances.find(({ lane }) => lane === surface.lane);
    if (!instance) return [];
    const isVisible = props.isVisible && surface.frame !== null && (maximised.value ?? surface) === surface;
    return [{ story, at, surface, instance, color: colorOf(instance.url), readOnly, isVisible }];
  });
});
const pagesIn = ({ surface }: SurfacePlace): number =>
  surface.view?.filter(({ type }) => type === 'page').length ?? 0;
const mounted = computed(() => places.value.filter((place) => place.isVisible || pagesIn(place) > 0));
const behind = computed(() => places.value.filter(({ surface }) => props.isVisible && !surface.frame));

watch(
  () => places.value.reduce((count, place) => count + pagesIn(place), 0),
  (count) => emit('pages', count),
  { immediate: true },
);

function styleOf({ lane, frame, onTop }: Surface): Record<string, string> {
  const { x, y, width, height } = (lane === maximised.value?.lane ? WHOLE : frame) ?? WHOLE;
  return {
    left: `${x * 100}%`,
    top: `${y * 100}%`,
    width: `${width * 100}%`,
    height: `${height * 100}%`,
    zIndex: onTop ? '1' : 'auto',
  };
}
</script>

<template>
  <div class="pane" :class="{ 'hidden-in-place': !isVisible }">
    <div v-if="places.length > 0" class="pane floor">
      <div class="surfaces">
        <!-- A story that is made again under the same name has another start, and so gets new pages. -->
        <div
          v-for="place in mounted"
          :key="`${place.story.startedAt} ${place.surface.lane}`"
          class="spot"
          :class="{ 'hidden-in-place': !place.isVisible }"
          :style="styleOf(place.surface)"
        >
          <SurfaceCard :place="place" />
        </div>
      </div>
      <div v-if="behind.length > 0" class="across fixed behind" role="group" aria-label="Surfaces behind">
        <span class="soft">Behind</span>
        <ActionButton
          v-for="{ surface, readOnly } in behind"
          :key="surface.lane"
          class="btn small"
          :disabled="readOnly"
          :title="`Focus ${surface.lane}`"
          :run="() => bus.call('story.focus', { story, path: surface.path })"
        >
          <LongName style="max-width: 160px" :name="surface.lane" />
        </ActionButton>
      </div>
    </div>
    <EmptyState
      v-else-if="isVisible && layout && description"
      text="No module is in the story. Each one that is added gets a surface here."
    />
  </div>
</template>

<style scoped>
.floor {
  padding: 4px;
  background: var(--bg-sunken);
}

.surfaces {
  position: relative;
  flex: 1;
}

.spot {
  position: absolute;
  padding: 4px;
}

.behind {
  padding: 2px 6px 4px;
  overflow-x: auto;
}
</style>
