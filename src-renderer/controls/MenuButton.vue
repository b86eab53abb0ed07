<script setup lang="ts">
import { Ellipsis } from '@lucide/vue';
import {
  DropdownMenuContent,
  DropdownMenuItem,
  DropdownMenuPortal,
  DropdownMenuRoot,
  DropdownMenuSeparator,
  DropdownMenuTrigger,
} from 'reka-ui';
import { useActions } from '../state/actions-store';
import type { Command } from '../state/commands-store';

defineOptions({ inheritAttrs: false });
const props = withDefaults(defineProps<{ label: string; items: Command[]; align?: 'start' | 'end' }>(), {
  align: 'end',
});
const actions = useActions();

const idOf = (item: Command): string | symbol => item.id ?? `${props.label}: ${item.label}`;

/** An item that has moved the focus keeps it there. */
function keepMovedFocus(event: Event): void {
  if (document.activeElement !== document.body && !document.activeElement?.closest('[role=menu]'))
    event.preventDefault();
}
</script>

<template>
  <DropdownMenuRoot :modal="false">
    <DropdownMenuTrigger
      class="btn quiet"
      v-bind="$attrs"
      :aria-label="label"
      :title="label"
      :disabled="items.length === 0"
    >
      <slot><Ellipsis /></slot>
    </DropdownMenuTrigger>
    <DropdownMenuPortal>
      <DropdownMenuContent
        class="popup"
        :align="align"
        :side-offset="4"
        :collision-padding="8"
        @close-auto-focus="keepMovedFocus"
      >
        <template v-for="(item, index) in items" :key="index">
          <DropdownMenuSeparator
            v-if="item.apart && index > 0"
            style="height: 1px; margin: 4px; background: var(--border)"
          />
          <DropdownMenuItem
            class="item"
            :disabled="item.disabled || actions.isBusy(idOf(item))"
            @select="actions.run({ ...item, id: idOf(item) })"
          >
            <span class="clip" :style="item.hint ? 'flex: 1 0 auto; max-width: 300px' : 'flex: 1 1 auto'">{{
              item.label
            }}</span>
            <span v-if="item.hint" class="soft clip" style="flex: 0 9 auto">{{ item.hint }}</span>
          </DropdownMenuItem>
        </template>
      </DropdownMenuContent>
    </DropdownMenuPortal>
  </DropdownMenuRoot>
</template>
