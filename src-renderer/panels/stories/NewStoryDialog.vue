<script setup lang="ts">
import { ref } from 'vue';
import ModalDialog from '../../controls/ModalDialog.vue';
import { useStories } from '../../state/stories-store';

const stories = useStories();
let number = stories.offered.length + 1;
while (stories.list.some(({ id }) => id === `story-${number}`)) number++;
const name = ref(`story-${number}`);
</script>

<template>
  <ModalDialog
    title="New story"
    description="A story holds named module instances, and the timeline of what they did."
    action="Create"
    :disabled="!name.trim()"
    :submit="() => stories.create(name.trim())"
  >
    <input v-model="name" class="field" aria-label="Story name" />
  </ModalDialog>
</template>
