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

/** A button may be drawn anew between a failure and the next try, so its failures are known by its label. */
function press({ currentTarget }: MouseEvent): Promise<void> {
  const { ariaLabel, textContent } = currentTarget as HTMLElement;
  return actions.run(props.command ? action.value : { ...own, subject: ariaLabel ?? textContent.trim() });
}
</script>

<!-- A busy button is not disabled, since it would lose the focus. -->
<template>
  <button
    type="button"
    :disabled="disabled || action.disabled"
    :aria-busy="actions.isBusy(action.id) || undefined"
    @click="press"
  >
    <slot />
  </button>
</template>
