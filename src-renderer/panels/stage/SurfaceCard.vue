<script setup lang="ts">
import { computed } from 'vue';
import { useSelection } from '../../state/selection-store';
import RunnerTag from '../../ui/status/RunnerTag.vue';
import StateDot from '../../ui/status/StateDot.vue';
import JsonTree from '../../ui/values/JsonTree.vue';
import LongName from '../../ui/values/LongName.vue';
import type { SurfacePlace } from './surface-place';
import SurfaceTools from './SurfaceTools.vue';
import SurfaceView from './SurfaceView.vue';

const props = defineProps<{ place: SurfacePlace }>();
const selection = useSelection();

const surface = computed(() => props.place.surface);
const instance = computed(() => props.place.instance);
</script>

<template>
  <section
    class="pane card"
    :class="{ 'on-top': surface.onTop, ticker: surface.pattern === 'ticker' }"
    :style="{ '--color': place.color }"
    :aria-label="`Surface ${surface.lane}`"
  >
    <div v-if="place.isVisible" class="across fixed title">
      <button
        type="button"
        class="across grow fine name"
        :title="`Inspect ${surface.lane}`"
        @click="selection.select({ lane: surface.lane })"
      >
        <StateDot :state="instance.state" />
        <LongName class="strong" :name="surface.path.at(-1) ?? ''" />
        <span v-if="instance.moduleName !== surface.path.at(-1)" class="soft clip" style="flex: 0 9 auto">{{
          instance.moduleName
        }}</span>
        <RunnerTag :runner="instance.runner" />
        <span
          v-if="instance.state === 'stopped' || instance.state === 'failed'"
          class="tag"
          :class="instance.state === 'failed' ? 'red' : 'grey'"
          >{{ instance.stateAtExport ? `was ${instance.stateAtExport}` : instance.state }}</span
        >
      </button>
      <SurfaceTools v-if="surface.pattern !== 'ticker'" class="tools" :place="place" />
    </div>
    <div
      v-if="instance.state === 'starting' && !surface.view"
      class="grow"
      role="img"
      aria-label="Starting"
      :style="{ background: surface.placeholderColor ?? 'var(--bg-hover)' }"
    />
    <div v-else class="scroll content" tabindex="0" role="group" :aria-label="`Content of ${surface.lane}`">
      <SurfaceView v-if="surface.view" :place="place" :view="surface.view" />
      <div v-else class="stack">
        <p class="soft">No view. Its latest intent:</p>
        <JsonTree :value="surface.intent" />
      </div>
    </div>
  </section>
</template>

<style scoped>
.card {
  container: surface / size;
  overflow: hidden;
  border: 1px solid var(--border);
  border-top: 3px solid var(--color);
  border-radius: 8px;
  background: var(--bg);
}

.on-top {
  box-shadow: var(--shadow);
}

.ticker {
  flex-direction: row;
  border-top: 1px solid var(--border);
  border-left: 3px solid var(--color);
}

.title {
  gap: 0;
  border-bottom: 1px solid var(--border);
}

.name {
  align-self: stretch;
  min-height: 28px;
  padding: 0 10px;
}

.tools {
  margin-right: 2px;
}

.ticker .title {
  max-width: 40%;
  border-right: 1px solid var(--border);
  border-bottom: 0;
}

.content {
  padding: 10px;
}

@container surface (max-height: 280px) {
  .content {
    padding: 6px 8px;
  }
}

.ticker .content {
  display: grid;
  align-items: center;
  padding-block: 0;
}
</style>
