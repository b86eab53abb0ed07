<script setup lang="ts">
import { History, ListChecks, Play } from '@lucide/vue';
import TextButton from '../../controls/TextButton.vue';
import { useNavigation } from '../../state/navigation-store';
import EmptyState from '../../ui/layout/EmptyState.vue';
import { useEdits } from './editing/edits-store';
import { useExpecting } from './editing/use-expecting';
import { useScenarios } from './scenarios-store';

// While a run is shown, this draws nothing, and the run's story takes its place.
defineSlots<{ editor(): unknown }>();
const navigation = useNavigation();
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
      <TextButton label="Go to the story" command="show-story" />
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
      <TextButton
        class="primary large"
        :icon="Play"
        :label="edits.isUpdating ? 'Replaying…' : 'Replay it now'"
        command="wildcards"
      />
      <TextButton
        class="large"
        label="Not now"
        :disabled="!edits.allowed"
        @click="scenarios.recorded = null"
      />
    </EmptyState>
    <EmptyState
      v-else
      :icon="ListChecks"
      :title="scenarios.current?.name"
      text="Each run gets a story of its own. Its Stage and timeline appear here as it goes."
    >
      <TextButton class="primary large" :icon="Play" command="run-scenario" />
      <TextButton class="large" label="Edit the file" :run="scenarios.openFile" />
    </EmptyState>
  </div>
</template>

<style scoped>
.remark {
  flex: 0 0 100%;
  text-align: left;
}
</style>
