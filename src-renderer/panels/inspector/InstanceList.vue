<script setup lang="ts">
import type { StoryDescription } from '@protocol';
import { useSelection } from '../../state/selection-store';
import RunnerTag from '../../ui/status/RunnerTag.vue';
import StateDot from '../../ui/status/StateDot.vue';
import LongName from '../../ui/values/LongName.vue';

defineProps<{ title: string; story: StoryDescription }>();
const selection = useSelection();
</script>

<template>
  <section class="block" :aria-label="title">
    <h3 class="caption">{{ title }}</h3>
    <button
      v-for="{ lane, state, moduleName, runner } in story.instances.filter(({ removed }) => !removed)"
      :key="lane"
      type="button"
      class="across"
      @click="selection.select({ lane })"
    >
      <StateDot :state="state" />
      <LongName class="link" :name="lane" />
      <span class="soft grow clip">{{ moduleName }}</span>
      <RunnerTag :runner="runner" />
      <span class="soft">{{ state }}</span>
    </button>
    <p v-if="story.instances.every(({ removed }) => removed)" class="soft">None.</p>
  </section>
</template>
