<script setup lang="ts">
import { computed } from 'vue';
import { useActions } from '../state/actions-store';
import { useCommands, type CommandName } from '../state/commands-store';

/** It runs a `command` of the table, or else `run` as an action of its own. */
const props = defineProps<{ command?: CommandName; run?: () => unknown; disabled?: boolean }>();
const actions = useActions();
const commands = useCommands();
const own = { id: Symbol(), disabled: false, run: () => props.run?.() };
const action = computed(() => (props.command ? commands.get(props.command) : own));
</script>

<!-- A busy button is not disabled, since it would lose the focus. -->
<template>
  <button
    type="button"
    :disabled="disabled || action.disabled"
    :aria-busy="actions.isBusy(action.id) || undefined"
    @click="actions.run(action)"
  >
    <slot />
  </button>
</template>
