<script setup lang="ts">
import { ref } from 'vue';
import ModalDialog from '../../controls/ModalDialog.vue';
import { useStories } from '../../state/stories-store';

const HINTS = {
  console: "It shares agents, files and pages' storage with your other stories.",
  fresh: 'Its agents, files and storage start empty, as in a replay. Choose this to record.',
  beside: 'It shares them with that story alone.',
};

const stories = useStories();
let number = stories.offered.length + 1;
while (stories.list.some(({ id }) => id === `story-${number}`)) number++;
const name = ref(`story-${number}`);
const profile = ref<keyof typeof HINTS>('console');
const freshStory = stories.current?.fresh && !stories.current.ofAgents ? stories.current.id : undefined;

function create(): Promise<void> {
  const beside = profile.value === 'beside' ? freshStory : undefined;
  return stories.create(name.value.trim(), { fresh: profile.value === 'fresh', beside });
}
</script>

<template>
  <ModalDialog
    title="New story"
    description="A story holds named module instances, and the timeline of what they did."
    action="Create"
    :disabled="!name.trim()"
    :submit="create"
  >
    <div class="form" style="grid-template-columns: 52px 1fr">
      <label for="new-story-name">Name</label>
      <input id="new-story-name" v-model="name" class="field" aria-label="Story name" />
      <label for="new-story-profile">Profile</label>
      <select id="new-story-profile" v-model="profile" class="field" aria-describedby="new-story-hint">
        <option value="console">The console's</option>
        <option value="fresh">A fresh one</option>
        <option v-if="freshStory" value="beside">That of {{ freshStory }}</option>
      </select>
      <p id="new-story-hint" class="soft fine" style="grid-column: 2">{{ HINTS[profile] }}</p>
    </div>
  </ModalDialog>
</template>
