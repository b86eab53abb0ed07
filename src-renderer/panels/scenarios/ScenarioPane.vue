<script setup lang="ts">
import { ListChecks, Play } from '@lucide/vue';
import { useNavigation } from '../../state/navigation-store';
import { useToasts } from '../../state/toasts-store';
import EmptyState from '../../ui/EmptyState.vue';
import { useScenarios } from './scenarios-store';

defineSlots<{ editor(): unknown; story(): unknown }>();
const navigation = useNavigation();
const toasts = useToasts();
const scenarios = useScenarios();
</script>

<template>
  <slot v-if="navigation.editingScenario" name="editor" />
  <slot v-else-if="scenarios.showsRun" name="story" />
  <div v-else class="pane">
    <EmptyState
      v-if="scenarios.file === null"
      :icon="ListChecks"
      title="No scenarios yet"
      text="Play a story, then choose “Save as scenario”. It replays here, in CI with “storyscope test”, and under Playwright."
    >
      <button type="button" class="btn" @click="navigation.screen = 'story'">Go to the story</button>
    </EmptyState>
    <EmptyState
      v-else
      :icon="ListChecks"
      :title="scenarios.current?.name"
      text="Each run gets a story of its own. Its Stage and timeline appear here as it goes."
    >
      <button type="button" class="btn primary large" @click="toasts.attempt(() => scenarios.run())">
        <Play />Run the scenario
      </button>
      <button type="button" class="btn large" @click="toasts.attempt(() => scenarios.edit())">
        Edit the file
      </button>
    </EmptyState>
  </div>
</template>
