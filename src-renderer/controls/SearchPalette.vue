<script setup lang="ts">
import {
  DialogContent,
  DialogDescription,
  DialogOverlay,
  DialogPortal,
  DialogRoot,
  DialogTitle,
  ListboxContent,
  ListboxFilter,
  ListboxItem,
  ListboxRoot,
} from 'reka-ui';
import { computed, nextTick, ref } from 'vue';
import { useActions } from '../state/actions-store';
import type { Command } from '../state/commands-store';
import { MOD } from '../ui/modifier-key';
import { matchesAll } from '../ui/text';

const MOST_SHOWN = 40;

const props = defineProps<{ commands: Command[]; placeholder: string }>();
const emit = defineEmits<{ close: [] }>();
const actions = useActions();
const query = ref('');
let chosen: Command | undefined;

const shown = computed(() =>
  props.commands.filter(({ label }) => matchesAll(label, query.value)).slice(0, MOST_SHOWN),
);

async function choose(command: Command): Promise<void> {
  chosen = command;
  emit('close');
  await nextTick();
  await actions.run({ id: command.label, ...command });
}

/** The list takes Enter only while an item is highlighted, and none is once the pointer has left the list. */
function chooseFirst({ isComposing }: KeyboardEvent): void {
  const [first] = shown.value;
  if (first && !isComposing && !chosen) void choose(first);
}

/** A command that has put the focus somewhere keeps it there. */
function keepMovedFocus(event: Event): void {
  if (chosen && document.activeElement !== document.body) event.preventDefault();
}
</script>

<template>
  <DialogRoot open @update:open="emit('close')">
    <DialogPortal>
      <DialogOverlay class="backdrop" @mousedown.prevent @click="emit('close')" />
      <DialogContent class="sheet" @interact-outside.prevent @close-auto-focus="keepMovedFocus">
        <DialogTitle class="unseen">Command palette</DialogTitle>
        <DialogDescription class="unseen">Search commands, stories, actions and files.</DialogDescription>
        <ListboxRoot class="pane" highlight-on-hover @keydown.enter.exact.prevent="chooseFirst">
          <ListboxFilter
            v-model="query"
            class="palette-search"
            aria-label="Command"
            :placeholder="placeholder"
            auto-focus
          />
          <ListboxContent class="scroll palette-list" aria-label="Commands">
            <ListboxItem
              v-for="(command, index) in shown"
              :key="`${index}/${command.label}`"
              :value="index"
              class="item palette-item"
              @select="choose(command)"
            >
              <span class="grow clip">{{ command.label }}</span>
              <kbd v-if="command.key" class="soft"
                >{{ MOD }}{{ command.key.replace(/^./, (first) => first.toUpperCase()) }}</kbd
              >
            </ListboxItem>
          </ListboxContent>
          <p v-if="shown.length === 0" class="soft palette-none">Nothing matches.</p>
        </ListboxRoot>
      </DialogContent>
    </DialogPortal>
  </DialogRoot>
</template>

<style>
.palette-search {
  flex: none;
  height: 42px;
  padding: 0 14px;
  border: 0;
  border-bottom: 1px solid var(--border);
  outline: none;
  background: none;
  font-size: 13.5px;
}

.palette-search::placeholder {
  color: var(--text-soft);
}

.scroll.palette-list {
  flex: 0 1 auto;
  max-height: 352px;
  padding: 6px;
}

.item.palette-item {
  height: 28px;
  cursor: pointer;
}

.palette-none {
  padding: 0 14px 14px;
}
</style>
