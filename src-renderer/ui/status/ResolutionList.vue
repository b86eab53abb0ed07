<script setup lang="ts">
import { plural } from '@common/text/words';
import { Check, Minus, X } from '@lucide/vue';
import type { Resolution } from '@protocol';
import { computed } from 'vue';

const MOST_SHOWN = 12;

const props = defineProps<{
  resolution: Resolution;
  chosen: string | null;
  nameOf: (url: string) => string;
}>();
defineSlots<{ candidate?(slot: { url: string }): unknown }>();

const candidates = computed(() => {
  const all = props.resolution.candidates;
  // A running instance is reused even when another module would have won a launch.
  const overruled = props.chosen !== null && all[0]?.url !== props.chosen;
  const why = ({ url, why: own }: Resolution['candidates'][number]): string => {
    if (!overruled) return own;
    if (url === props.chosen) return 'already runs under this name';
    return 'also matches';
  };
  return [...all]
    .sort((a, b) => Number(b.url === props.chosen) - Number(a.url === props.chosen))
    .slice(0, MOST_SHOWN)
    .map((one) => ({ url: one.url, why: why(one) }));
});
const omitted = computed(() => {
  const { candidates: all, rejected, omitted: stored = 0 } = props.resolution;
  return stored + Math.max(0, all.length - MOST_SHOWN) + Math.max(0, rejected.length - MOST_SHOWN);
});
</script>

<template>
  <ul
    v-if="candidates.length + resolution.rejected.length > 0"
    class="stack"
    style="gap: 3px"
    aria-label="Modules considered"
  >
    <li v-for="{ url, why } in candidates" :key="url" class="across from-top">
      <Check v-if="url === chosen" class="green toned" role="img" aria-label="chosen" />
      <Minus v-else class="soft" role="img" aria-label="candidate" />
      <span class="grow wrap"
        ><span class="strong" :title="url">{{ nameOf(url) }}</span>
        <span class="soft">{{ ` ${why}` }}</span></span
      >
      <slot name="candidate" :url="url" />
    </li>
    <li
      v-for="({ url, reasons }, index) in resolution.rejected.slice(0, MOST_SHOWN)"
      :key="index"
      class="across from-top"
    >
      <X class="red toned" role="img" aria-label="rejected" />
      <span class="grow wrap">
        <span class="strong" :title="url">{{ nameOf(url) }}</span>
        <span class="soft">{{ reasons.map(({ message }) => ` ${message}`).join(' It') }}</span>
      </span>
    </li>
    <li v-if="omitted > 0" class="soft">and {{ plural(omitted, 'more module') }}</li>
  </ul>
  <p v-for="warning in resolution.warnings.slice(0, 3)" :key="warning" class="note amber">{{ warning }}</p>
</template>
