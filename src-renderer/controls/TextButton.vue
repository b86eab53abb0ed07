<script setup lang="ts">
import type { Component } from 'vue';
import { useCommands, type CommandName } from '../state/commands-store';
import ActionButton from './ActionButton.vue';

/** Without a `label`, it has that of its command. Its other attributes go to the `ActionButton`. */
defineProps<{ label?: string; icon?: Component; command?: CommandName }>();
const commands = useCommands();
</script>

<template>
  <ActionButton class="btn" :command="command">
    <component :is="icon" v-if="icon" />{{ label ?? (command && commands.get(command).label) }}
  </ActionButton>
</template>
