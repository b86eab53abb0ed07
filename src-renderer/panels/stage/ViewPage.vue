<script setup lang="ts">
import { computed, onUnmounted, ref, watch } from 'vue';
import { useQuery } from '../../bus/use-query';
import JsonTree from '../../ui/JsonTree.vue';
import type { PagePlace } from './page-place';
import PageFrame from './PageFrame.vue';
import { useStage } from './stage-store';

/** Nothing tells the host when a development server stops or starts. */
const SERVER_CHECK_MS = 2000;

const props = defineProps<{ place: PagePlace }>();
const stage = useStage();
const reloads = ref(0);
const hangs = ref(false);
const attempt = ref(0);
const mayRun = computed(() => stage.runsPages(props.place.story));

// The component goes with its process and its file, so the first moment that it was shown at will do.
const {
  story,
  surface: { path, shown },
  block: { id },
} = props.place;
const { data, error, refresh } = useQuery(
  'page.open',
  () => (mayRun.value ? { story, at: shown ?? undefined, path, page: id, attempt: attempt.value } : null),
  (changes) => changes.workspace,
);
const timer = setInterval(() => data.value?.proxied && void refresh(), SERVER_CHECK_MS);
onUnmounted(() => clearInterval(timer));

/** The same origin would be loaded into the process that hangs. */
function reload(): void {
  if (hangs.value) attempt.value++;
  else reloads.value++;
  hangs.value = false;
}
watch(
  () => data.value?.version,
  () => hangs.value && reload(),
);

const problem = computed(() => data.value?.problem ?? error.value?.message);
/** A browser console may reach the host through a tunnel, on another port. */
const url = computed(() => {
  if (!data.value?.url) return null;
  return window.storyscope
    ? data.value.url
    : Object.assign(new URL(data.value.url), { port: location.port }).href;
});
</script>

<template>
  <div class="page" :class="{ resting: !mayRun || problem }">
    <PageFrame
      v-if="url"
      :key="`${url} ${data?.version} ${reloads}`"
      :place="place"
      :url="url"
      @reload="reload"
      @hangs="hangs = $event"
    />
    <div v-else-if="!mayRun || problem" class="stack">
      <p v-if="problem" class="note amber" role="status">{{ problem }}</p>
      <div v-else class="across" style="flex-wrap: wrap">
        <span class="soft wrap" style="flex: 1 1 120px"
          >The page {{ place.block.src }} is not running. Its data:</span
        >
        <button type="button" class="btn small" @click="stage.runPages(place.story)">Show the page</button>
      </div>
      <JsonTree :value="place.block.data ?? null" />
    </div>
    <div v-else class="grow" :style="{ background: place.surface.placeholderColor ?? 'var(--bg-hover)' }" />
  </div>
</template>

<style scoped>
.page {
  display: flex;
  flex: 1 0 90px;
  flex-direction: column;
  overflow: hidden;
  border-radius: var(--radius);
}

.resting {
  flex: none;
}
</style>
