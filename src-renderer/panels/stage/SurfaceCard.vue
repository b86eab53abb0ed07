<script setup lang="ts">
import type { InstanceDescription, Surface, View } from '@protocol';
import { computed } from 'vue';
import JsonTree from '../../ui/JsonTree.vue';
import LongName from '../../ui/LongName.vue';
import RunnerTag from '../../ui/RunnerTag.vue';
import StateDot from '../../ui/StateDot.vue';

const props = defineProps<{
  surface: Surface;
  instance: InstanceDescription;
  color: string;
}>();
defineEmits<{ inspect: [] }>();
defineSlots<{ default(slot: { view: View }): unknown }>();

const starting = computed(() => props.instance.state === 'starting' && !props.surface.view);
</script>

<template>
  <section
    class="card"
    :class="{ 'on-top': surface.onTop, ticker: surface.pattern === 'ticker' }"
    :style="{ '--color': color }"
    :aria-label="`Surface ${surface.lane}`"
  >
    <button type="button" class="across title" :title="`Inspect ${surface.lane}`" @click="$emit('inspect')">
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
        >{{ instance.state }}</span
      >
    </button>
    <div
      v-if="starting"
      class="placeholder"
      role="img"
      aria-label="Starting"
      :style="{ background: surface.placeholderColor ?? undefined }"
    />
    <div v-else class="scroll content" tabindex="0" role="group" :aria-label="`Content of ${surface.lane}`">
      <slot v-if="surface.view" :view="surface.view" />
      <div v-else class="stack">
        <p class="soft">No view. Its latest intent:</p>
        <JsonTree :value="surface.intent" />
      </div>
    </div>
  </section>
</template>

<style scoped>
.card {
  display: flex;
  flex-direction: column;
  height: 100%;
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
  flex: none;
  min-height: 28px;
  padding: 0 10px;
  border-bottom: 1px solid var(--border);
  font-size: 11.5px;
}

.ticker .title {
  max-width: 40%;
  border-right: 1px solid var(--border);
  border-bottom: 0;
}

.placeholder {
  flex: 1;
  background: var(--bg-hover);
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
