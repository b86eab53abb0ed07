<script setup lang="ts">
import type { Component } from 'vue';
import type { CommandName } from '../state/commands-store';
import ActionButton from './ActionButton.vue';

/** Its other attributes go to the `ActionButton`. */
defineProps<{ icon: Component; label: string; command?: CommandName }>();
</script>

<template>
  <ActionButton class="btn quiet" :command="command" :aria-label="label" :title="label"
    ><component :is="icon"
  /></ActionButton>
</template>
