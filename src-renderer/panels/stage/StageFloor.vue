<script setup lang="ts">
import { moduleColors } from '@common/module-colors';
import type { Frame, InstanceDescription, StoryDescription, Surface, Tap } from '@protocol';
import { computed } from 'vue';
import { useBus } from '../../bus/bus-store';
import { useQuery } from '../../bus/use-query';
import { usePicking } from '../../state/picking-store';
import { useSelection } from '../../state/selection-store';
import { useStories } from '../../state/stories-store';
import { useToasts } from '../../state/toasts-store';
import EmptyState from '../../ui/EmptyState.vue';
import LongName from '../../ui/LongName.vue';
import { useStage } from './stage-store';
import SurfaceCard from './SurfaceCard.vue';
import SurfaceView from './SurfaceView.vue';
import ViewBlocks from './ViewBlocks.vue';
import ViewPage from './ViewPage.vue';

const WHOLE: Frame = { x: 0, y: 0, width: 1, height: 1 };

/** With `at`, it shows the story as it was after that event. */
const props = defineProps<{ story: StoryDescription; at?: number }>();
const bus = useBus();
const toasts = useToasts();
const stories = useStories();
const selection = useSelection();
const picking = usePicking();
const stage = useStage();

const { data } = useQuery(
  'story.stage',
  () => ({ story: props.story.id, at: props.at }),
  (changes) => changes.workspace || (props.at === undefined && stories.concerns(changes)),
);
const readOnly = computed(() => props.at !== undefined || props.story.readOnly);
const colorOf = computed(() => moduleColors(props.story));
const surfaces = computed(() =>
  (data.value?.surfaces ?? []).flatMap((surface) =>
    ((props.at === undefined ? null : selection.storyThen) ?? props.story).instances
      .filter(({ lane }) => lane === surface.lane)
      .map((instance) => ({ surface, instance })),
  ),
);
const behind = computed(() => surfaces.value.filter(({ surface }) => !surface.frame));

/** A surface with a page stays in the document while it is behind others, so that the page is as it was left. */
const hasPage = ({ view }: Surface): boolean => view?.some(({ type }) => type === 'page') ?? false;

function place({ x, y, width, height }: Frame, { onTop }: Surface): Record<string, string> {
  return {
    left: `${x * 100}%`,
    top: `${y * 100}%`,
    width: `${width * 100}%`,
    height: `${height * 100}%`,
    zIndex: onTop ? '1' : 'auto',
  };
}

/** A tap's failure is no longer news once a later tap succeeds, or its module has started anew. */
function attemptIn({ lane }: InstanceDescription, work: () => unknown): Promise<void> {
  return toasts.attempt(work, {
    subject: `tap ${lane}`,
    until: () => `${stories.id} ${stories.current?.instances.find((one) => one.lane === lane)?.lives.length}`,
  });
}

function tap({ path }: InstanceDescription, what: Tap): Promise<unknown> {
  selection.following = true;
  return bus.call('view.tap', { story: props.story.id, path, ...what });
}

function edit(instance: InstanceDescription, input: string, unsent: string | undefined): void {
  // Until a story is chosen, a newer one would take its place under the user's hands.
  stories.select(props.story.id);
  stage.keep(props.story.id, instance, input, unsent);
}

/** Text that the module did not take comes back, unless more has been typed since. */
async function enter(instance: InstanceDescription, input: string, text: string): Promise<void> {
  const story = props.story.id;
  const unsent = stage.unsentIn(story, instance).get(input);
  stage.keep(story, instance, input, undefined);
  try {
    await tap(instance, { id: input, value: text });
  } catch (error) {
    stage.keep(story, instance, input, stage.unsentIn(story, instance).get(input) ?? unsent);
    throw error;
  }
}
</script>

<template>
  <div class="pane">
    <div v-if="surfaces.length > 0" class="floor">
      <div class="boards">
        <template v-for="{ surface, instance } in surfaces" :key="surface.lane">
          <div
            v-if="surface.frame || hasPage(surface)"
            class="spot"
            :class="{ offstage: !surface.frame }"
            :style="place(surface.frame ?? WHOLE, surface)"
          >
            <SurfaceCard
              v-slot="{ view }"
              :surface="surface"
              :instance="instance"
              :color="colorOf(instance.url)"
              @inspect="selection.select({ lane: surface.lane })"
            >
              <SurfaceView :view="view">
                <template #blocks="{ blocks }">
                  <ViewBlocks
                    :view="blocks"
                    :unsent="readOnly ? undefined : stage.unsentIn(story.id, instance)"
                    :disabled="readOnly || instance.state !== 'running'"
                    :pick="
                      picking.take
                        ? (text) => picking.take?.({ kind: 'text', lane: surface.lane, text })
                        : undefined
                    "
                    @tap="(what) => attemptIn(instance, () => tap(instance, what))"
                    @edit="(input, unsent) => edit(instance, input, unsent)"
                    @enter="(input, text) => attemptIn(instance, () => enter(instance, input, text))"
                  />
                </template>
                <template #page="{ block }">
                  <ViewPage
                    :key="surface.life"
                    :place="{
                      story: story.id,
                      at,
                      surface,
                      block,
                      live: !readOnly && (instance.state === 'running' || instance.state === 'starting'),
                    }"
                  />
                </template>
              </SurfaceView>
            </SurfaceCard>
          </div>
        </template>
      </div>
      <div v-if="behind.length > 0" class="across behind" role="group" aria-label="Surfaces behind">
        <span class="soft">Behind</span>
        <button
          v-for="{ surface } in behind"
          :key="surface.lane"
          type="button"
          class="btn small"
          :disabled="readOnly"
          :title="`Focus ${surface.lane}`"
          @click="toasts.attempt(() => bus.call('story.focus', { story: story.id, path: surface.path }))"
        >
          <LongName style="max-width: 160px" :name="surface.lane" />
        </button>
      </div>
    </div>
    <EmptyState
      v-else-if="data"
      text="No module is in the story. Each one that is added gets a surface here."
    />
  </div>
</template>

<style scoped>
.floor {
  display: flex;
  flex: 1;
  flex-direction: column;
  min-height: 0;
  padding: 4px;
  background: var(--bg-sunken);
}

.boards {
  position: relative;
  flex: 1;
}

.spot {
  position: absolute;
  padding: 4px;
}

.offstage {
  visibility: hidden;
}

.behind {
  flex: none;
  padding: 2px 6px 4px;
  overflow-x: auto;
}
</style>
