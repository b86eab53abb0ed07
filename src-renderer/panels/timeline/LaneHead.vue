<script setup lang="ts">
import { agentNameOf } from '@common/agent-lanes';
import type { InstanceDescription } from '@protocol';
import { computed } from 'vue';
import StateDot from '../../ui/status/StateDot.vue';
import LongName from '../../ui/values/LongName.vue';

const props = defineProps<{
  instance: InstanceDescription;
  paused: boolean;
  color: string;
  selected: boolean;
}>();

const state = computed(() => {
  if (props.instance.removed) return 'removed';
  if (props.instance.stateAtExport) return `was ${props.instance.stateAtExport}`;
  if (props.paused) return 'paused';
  // The host is not told of a pause at a debugger's own breakpoint.
  if (props.instance.unresponsive) return props.instance.inspector ? 'paused or busy' : 'unresponsive';
  return props.instance.state;
});
const process = computed(() => {
  if (state.value !== 'running') return state.value;
  if (props.instance.pid === null) return props.instance.runner ?? 'running';
  return `pid ${props.instance.pid}`;
});
const name = computed(() => {
  const { agent, lane, path } = props.instance;
  return (agent ? agentNameOf(lane) : path.at(-1)) ?? '';
});
const module = computed(() => {
  const { agent, runner } = props.instance;
  const moduleName = agent ? 'agent' : props.instance.moduleName;
  // A running stub says so where a process has its pid.
  return runner && !(runner === 'stub' && state.value === 'running')
    ? `${moduleName} (${runner})`
    : moduleName;
});
</script>

<template>
  <button
    type="button"
    class="lane-head"
    :class="{ removed: instance.removed }"
    :style="{ '--color': color }"
    :aria-current="selected"
    :aria-label="`${instance.lane}: ${module}, ${process === state ? state : `${process}, ${state}`}`"
    :title="`${instance.lane}\n${instance.url}`"
  >
    <!-- The spaces keep the three lines apart for voice control, which reads them as one text. -->
    <LongName class="strong" style="justify-content: center" :name="name" />{{ ' ' }}
    <span class="clip tiny" :class="instance.runner ? 'violet toned' : 'soft'">{{ module }}</span>
    {{ ' ' }}
    <span class="across soft tiny numeric process"
      ><StateDot :state="paused || instance.unresponsive ? 'starting' : instance.state" /><span
        class="clip"
        >{{ process }}</span
      ></span
    >
  </button>
</template>

<style scoped>
.lane-head {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  width: calc(100% - 4px);
  margin: 0 2px;
  padding: 4px 3px 3px;
  border-bottom: 3px solid var(--color);
  border-radius: var(--radius) var(--radius) 0 0;
  line-height: 1.25;
  text-align: center;
}

.lane-head:hover {
  background: var(--bg-hover);
}

.lane-head[aria-current='true'] {
  background: var(--bg-selected);
}

.removed {
  border-color: var(--border-strong);
}

.removed .strong {
  text-decoration: line-through;
}

.process {
  justify-content: center;
  gap: 4px;
}
</style>
