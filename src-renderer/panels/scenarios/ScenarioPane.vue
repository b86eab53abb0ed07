<script setup lang="ts">
import { History, ListChecks, Play } from '@lucide/vue';
import { useNavigation } from '../../state/navigation-store';
import { useToasts } from '../../state/toasts-store';
import EmptyState from '../../ui/EmptyState.vue';
import { useEdits } from './edits-store';
import { useScenarios } from './scenarios-store';
import { useExpecting } from './use-expecting';

// While a run is shown, this draws nothing, and the run's story takes its place.
defineSlots<{ editor(): unknown }>();
const navigation = useNavigation();
const toasts = useToasts();
const scenarios = useScenarios();
const edits = useEdits();
useExpecting();
</script>

<template>
  <slot v-if="navigation.editingScenario" name="editor" />
  <div v-else-if="!scenarios.showsRun" class="pane">
    <EmptyState
      v-if="scenarios.choice === null"
      :icon="ListChecks"
      title="No scenarios yet"
      text="Play a story, then choose “Save as scenario”. It replays here, in CI with “storyscope test”, and under Playwright."
    >
      <button type="button" class="btn" @click="navigation.go({ screen: 'story' })">Go to the story</button>
    </EmptyState>
    <EmptyState
      v-else-if="scenarios.earlier !== undefined"
      :icon="History"
      title="An earlier run"
      text="Its steps, failure and notes are kept. Only the latest run keeps its Stage and timeline."
    />
    <EmptyState
      v-else-if="scenarios.recorded?.file === scenarios.choice.file"
      :icon="ListChecks"
      :title="`Saved ${scenarios.recorded.file}`"
      text="Replay it now, before anything changes. Whatever comes out differently, such as a time or an id, becomes a wildcard."
    >
      <p v-for="note in scenarios.recorded.notes" :key="note" class="note amber remark">{{ note }}</p>
      <button
        type="button"
        class="btn primary large"
        :disabled="!edits.allowed"
        @click="toasts.attempt(() => edits.update('wildcards'))"
      >
        <Play />{{ edits.updating === scenarios.key ? 'Replaying…' : 'Replay it now' }}
      </button>
      <button type="button" class="btn large" :disabled="!edits.allowed" @click="scenarios.recorded = null">
        Not now
      </button>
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
      <button type="button" class="btn large" @click="toasts.attempt(() => scenarios.openFile())">
        Edit the file
      </button>
    </EmptyState>
  </div>
</template>

<style scoped>
.remark {
  flex: 0 0 100%;
  text-align: left;
}
</style>
