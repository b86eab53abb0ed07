<script setup lang="ts">
import type { PageBlock } from '@protocol';
import { computed, onUnmounted, ref, watch } from 'vue';
import { useBus } from '../../bus/bus-store';
import { useQuery } from '../../bus/use-query';
import TextButton from '../../controls/TextButton.vue';
import JsonTree from '../../ui/values/JsonTree.vue';
import PageFrame from './PageFrame.vue';
import { usePages } from './pages-store';
import StillPage from './StillPage.vue';
import { isLivePlace, type SurfacePlace } from './surface-place';

/** Nothing tells the host when a development server stops or starts. */
const SERVER_CHECK_MS = 2000;

const props = defineProps<{ place: SurfacePlace; block: PageBlock }>();
const bus = useBus();
const pages = usePages();
const reloads = ref(0);
const hangs = ref(false);
const attempt = ref(0);
/** Looking back, a person has asked for what the page said in the place of the page, or the other way round. */
const wantsText = ref<boolean>();
const isOfHost = computed(() => props.place.surface.isDrawnByHost === true);
const mayRun = computed(() => pages.mayRun(props.place.story.id) && !isOfHost.value);

// A new process or file gets a new component, so the moment at which this one was first drawn stays valid.
const { story, surface } = props.place;
const page = { story: story.id, path: surface.path, page: props.block.id };
const { data, error, refresh } = useQuery(
  'page.open',
  () => (mayRun.value ? { ...page, at: surface.shown ?? undefined, attempt: attempt.value } : null),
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
watch(
  () => data.value?.problem,
  (message) => {
    // The story may have been deleted meanwhile.
    if (message && isLivePlace(props.place))
      bus.call('page.report', { ...page, fault: { message } }).catch(() => undefined);
  },
);

/** A browser console may reach the host through a tunnel, on another port. */
const url = computed(() => {
  if (!data.value?.url) return null;
  return window.storyscope
    ? data.value.url
    : Object.assign(new URL(data.value.url), { port: location.port }).href;
});

const seen = useQuery(
  'page.seen',
  () =>
    props.place.isVisible && (isOfHost.value || !isLivePlace(props.place))
      ? { ...page, at: props.place.at }
      : null,
  (changes) =>
    props.place.at === undefined && (changes.stories.includes(story.id) || changes.scenarios.length > 0),
).data;
const hasText = computed(() => Boolean(seen.value?.reading));
const showsText = computed(() => hasText.value && (wantsText.value ?? (!seen.value?.picture && !url.value)));
const canSwitch = computed(
  () => hasText.value && (Boolean(seen.value?.picture) || (url.value !== null && props.place.readOnly)),
);
</script>

<template>
  <div class="stack page" :class="{ 'not-running': !url || showsText }">
    <p v-if="place.isVisible && data?.note" class="note amber" role="status">{{ data.note }}</p>
    <PageFrame
      v-if="url && !showsText"
      :key="`${url} ${data?.version} ${reloads}`"
      :place="place"
      :block="block"
      :url="url"
      @reload="reload"
      @hangs="hangs = $event"
    />
    <div v-else-if="place.isVisible && (!mayRun || problem || showsText)" class="stack">
      <p v-if="problem" class="note amber" role="status">{{ problem }}</p>
      <div v-else-if="!mayRun && !isOfHost" class="across flow">
        <span class="soft wrap" style="flex: 1 1 120px"
          >The page {{ block.src }} is not running. {{ hasText ? 'It said:' : 'Its data:' }}</span
        >
        <TextButton class="small" label="Show the page" @click="pages.allow(place.story.id)" />
      </div>
      <StillPage
        v-if="seen?.reading"
        :lane="place.surface.lane"
        :reading="seen.reading"
        :picture="showsText ? null : seen.picture"
        :can-pick="isOfHost"
      />
      <JsonTree v-else-if="seen || problem" :value="block.data ?? null" />
    </div>
    <div v-else class="grow" :style="{ background: place.surface.placeholderColor ?? 'var(--bg-hover)' }" />
    <button
      v-if="place.isVisible && canSwitch"
      type="button"
      class="link fine switch"
      @click="wantsText = !showsText"
    >
      {{ showsText ? 'Show the page' : 'Show what it said' }}
    </button>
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

.switch {
  align-self: end;
  margin-top: 4px;
}
</style>
