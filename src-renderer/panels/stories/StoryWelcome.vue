<script setup lang="ts">
import { Play, Waypoints } from '@lucide/vue';
import { useComposeRequest } from '../../state/compose-request-store';
import { useStories } from '../../state/stories-store';
import { useToasts } from '../../state/toasts-store';
import { useWorkspace } from '../../state/workspace-store';
import EmptyState from '../../ui/EmptyState.vue';

defineEmits<{ newModule: [] }>();
const toasts = useToasts();
const stories = useStories();
const workspace = useWorkspace();
const compose = useComposeRequest();
</script>

<template>
  <EmptyState
    v-if="workspace.info && workspace.entries.length === 0"
    :icon="Waypoints"
    title="Start with a module"
    text="A story is made of modules, and this folder has none yet. A new one runs as it is."
  >
    <button type="button" class="btn primary large" @click="$emit('newModule')">New module…</button>
  </EmptyState>
  <EmptyState
    v-else
    :icon="Waypoints"
    title="Nothing has happened yet"
    text="Send an intent, and Storyscope finds a module for it, launches it and draws its lifeline here. Send another under the same name to see it reused."
  >
    <button
      v-if="workspace.info?.tour"
      type="button"
      class="btn primary large"
      @click="toasts.attempt(stories.playTour)"
    >
      <Play />{{ workspace.info.tour.title }}
    </button>
    <button type="button" class="btn large" @click="compose.reveal()">Compose an intent</button>
  </EmptyState>
</template>
