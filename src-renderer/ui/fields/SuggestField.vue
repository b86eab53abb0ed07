<script setup lang="ts">
import {
  AutocompleteAnchor,
  AutocompleteContent,
  AutocompleteInput,
  AutocompleteItem,
  AutocompletePortal,
  AutocompleteRoot,
} from 'reka-ui';
import { computed, ref } from 'vue';
import { matchesAll } from '../text';

const MOST_SHOWN = 50;

defineOptions({ inheritAttrs: false });
const text = defineModel<string>({ required: true });
const props = defineProps<{ options: { value: string; hint?: string }[] }>();

const open = ref(false);
const browsing = ref(true);
// A click shows every option. Typing filters them, and an exact match closes the list.
const shown = computed(() => {
  if (browsing.value) return props.options.slice(0, MOST_SHOWN);
  const matching = props.options.filter(({ value }) => matchesAll(value, text.value));
  return matching.some(({ value }) => value === text.value) ? [] : matching.slice(0, MOST_SHOWN);
});
</script>

<template>
  <AutocompleteRoot
    v-model="text"
    :open="open && shown.length > 0"
    ignore-filter
    open-on-click
    @update:open="open = $event"
  >
    <AutocompleteAnchor>
      <AutocompleteInput
        class="field"
        v-bind="$attrs"
        spellcheck="false"
        @input="browsing = false"
        @pointerdown="browsing = true"
        @focus="browsing = true"
      />
    </AutocompleteAnchor>
    <AutocompletePortal>
      <AutocompleteContent
        class="popup"
        aria-label="Suggestions"
        position="popper"
        align="start"
        :side-offset="3"
        :collision-padding="8"
        style="min-width: var(--reka-popper-anchor-width)"
      >
        <AutocompleteItem v-for="{ value, hint } in shown" :key="value" :value="value" class="item">
          <span class="mono clip" style="flex: 1 1 auto">{{ value }}</span>
          <span v-if="hint" class="soft clip" style="flex: 0 9 auto">{{ hint }}</span>
        </AutocompleteItem>
      </AutocompleteContent>
    </AutocompletePortal>
  </AutocompleteRoot>
</template>
