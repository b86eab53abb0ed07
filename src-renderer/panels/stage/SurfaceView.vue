<script setup lang="ts">
import { compareText } from '@common/collections';
import type { PageBlock, View, ViewBlock } from '@protocol';
import { computed } from 'vue';
import type { SurfacePlace } from './surface-place';
import ViewBlocks from './ViewBlocks.vue';
import ViewPage from './ViewPage.vue';

type PlainBlock = Exclude<ViewBlock, PageBlock>;

const props = defineProps<{ place: SurfacePlace; view: View }>();

/** The pages, and the runs of other blocks between them. Runs have the even orders, and pages the odd. */
const parts = computed(() => {
  const runs: PlainBlock[][] = [[]];
  const pages: { block: PageBlock; order: number }[] = [];
  for (const block of props.view) {
    if (block.type === 'page') {
      pages.push({ block, order: 2 * runs.length - 1 });
      runs.push([]);
    } else runs.at(-1)?.push(block);
  }
  return { runs, pages: pages.sort((a, b) => compareText(a.block.id, b.block.id)) };
});
</script>

<!-- A frame reloads when it is moved in the document, so pages are sorted by id there, and CSS orders them. -->
<template>
  <div class="stack parts" :class="{ paged: parts.pages.length > 0 }">
    <template v-for="(blocks, index) in parts.runs" :key="index">
      <div v-if="place.isVisible && blocks.length > 0" class="run" :style="{ order: 2 * index }">
        <ViewBlocks :place="place" :view="blocks" />
      </div>
    </template>
    <div
      v-for="{ block, order } in parts.pages"
      :key="`${block.id} ${block.src}`"
      class="stack holder"
      :style="{ order }"
    >
      <ViewPage :key="place.surface.life" :place="place" :block="block" />
    </div>
  </div>
</template>

<style scoped>
.parts,
.holder {
  gap: 8px;
}

.paged {
  min-height: 100%;
}

.holder {
  flex: 1 0 auto;
}

/* Where there is width and no height, one page stands beside the blocks instead of between them. */
@container surface (min-aspect-ratio: 6/5) and (max-height: 340px) and (min-width: 250px) {
  .parts:has(> .run + .holder:nth-child(2):last-child) {
    flex-direction: row;
  }

  .parts:has(> .run + .holder:nth-child(2):last-child) > .run {
    flex: 0 1 42%;
    min-width: 0;
  }

  .parts:has(> .run + .holder:nth-child(2):last-child) > .holder {
    flex: 1 1 0;
  }
}
</style>
