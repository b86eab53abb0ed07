<script setup lang="ts">
import type { PageBlock } from '@protocol';
import { computed, onUnmounted, ref, watch } from 'vue';
import { useQuery } from '../../bus/use-query';
import TextButton from '../../controls/TextButton.vue';
import JsonTree from '../../ui/values/JsonTree.vue';
import PageFrame from './PageFrame.vue';
import { usePages } from './pages-store';
import type { SurfacePlace } from './surface-place';

/** Nothing tells the host when a development server stops or starts. */
const SERVER_CHECK_MS = 2000;

const props = defineProps<{ place: SurfacePlace; block: PageBlock }>();
const pages = usePages();
const reloads = ref(0);
const hangs = ref(false);
const attempt = ref(0);
const mayRun = computed(() => pages.mayRun(props.place.story.id));

// A new process or file gets a new component, so the moment at which this one was first drawn stays valid.
const { story, surface } = props.place;
const page = { story: story.id, at: surface.shown ?? undefined, path: surface.path, page: props.block.id };
const { data, error, refresh } = useQuery(
  'page.open',
  () => (mayRun.value ? { ...page, attempt: attempt.value } : null),
  (changes) => changes.workspace,
);
const timer = setInterval(() => data.value?.proxied && void refresh(), SERVER_CHECK_MS);
onUnmounted(() => clearInterval(timer));

/** A new attempt has a new origin. The old origin would load into the process that hangs. */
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
  <div class="stack page" :class="{ 'not-running': !mayRun || problem }">
    <PageFrame
      v-if="url"
      :key="`${url} ${data?.version} ${reloads}`"
      :place="place"
      :block="block"
      :url="url"
      @reload="reload"
      @hangs="hangs = $event"
    />
    <div v-else-if="place.isVisible && (!mayRun || problem)" class="stack">
      <p v-if="problem" class="note amber" role="status">{{ problem }}</p>
      <div v-else class="across flow">
        <span class="soft wrap" style="flex: 1 1 120px"
          >The page {{ block.src }} is not running. Its data:</span
        >
        <TextButton class="small" label="Show the page" @click="pages.allow(place.story.id)" />
      </div>
      <JsonTree :value="block.data ?? null" />
    </div>
    <div v-else class="grow" :style="{ background: place.surface.placeholderColor ?? 'var(--bg-hover)' }" />
  </div>
</template>

<style scoped>
.page {
  flex: 1 0 90px;
  gap: 0;
  overflow: hidden;
  border-radius: var(--radius);
}

.not-running {
  flex: none;
}
</style>
