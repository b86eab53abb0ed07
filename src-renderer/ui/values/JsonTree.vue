<script setup lang="ts">
import { plural, startOf } from '@common/text/words';
import { ChevronDown, ChevronRight } from '@lucide/vue';
import type { Json } from '@protocol';
import { isObject } from '@protocol/values';
import { computed, ref, watch } from 'vue';
import PickableText from './PickableText.vue';

const STRING_STEP = 500;
const CHILD_STEP = 50;

const props = withDefaults(
  defineProps<{
    value: Json;
    name?: string;
    depth?: number;
    openDepth?: number;
    /** Makes each leaf a button, and is called with the leaf's path. */
    pick?: (path: string[], value: Json) => void;
  }>(),
  { depth: 0, openDepth: 2 },
);

const open = ref(props.depth < props.openDepth);
const shownLength = ref(STRING_STEP);
const shownChildren = ref(CHILD_STEP);
watch(
  () => props.value,
  () => {
    shownLength.value = STRING_STEP;
  },
);

const keys = computed(() => (isObject(props.value) ? Object.keys(props.value) : []));
const size = computed(() => (Array.isArray(props.value) ? props.value.length : keys.value.length));
const children = computed((): [string, Json][] => {
  const { value } = props;
  if (Array.isArray(value))
    return value.slice(0, shownChildren.value).map((item, index) => [String(index), item]);
  return isObject(value)
    ? keys.value.slice(0, shownChildren.value).map((key) => [key, value[key] ?? null])
    : [];
});
const summary = computed(() =>
  Array.isArray(props.value) ? `[ ${plural(size.value, 'item')} ]` : `{ ${plural(size.value, 'key')} }`,
);
const hidden = computed(() => (typeof props.value === 'string' ? props.value.length - shownLength.value : 0));
const leaf = computed(() =>
  JSON.stringify(typeof props.value === 'string' ? startOf(props.value, shownLength.value) : props.value),
);
/** The top of a tree needs no heading of its own. */
const bare = computed(() => props.depth === 0 && props.name === undefined);
</script>

<template>
  <div v-if="size === 0" class="mono wrap" :class="{ leaf: !bare }">
    <span v-if="name !== undefined" class="soft">{{ name }}: </span
    ><PickableText :class="`is-${typeof value}`" :text="leaf" :pick="pick && (() => pick?.([], value))" />
    <button v-if="hidden > 0" type="button" class="link more" @click="shownLength *= 10">
      … {{ plural(hidden, 'more character') }}
    </button>
  </div>
  <div v-else class="mono">
    <button v-if="!bare" type="button" class="branch soft" :aria-expanded="open" @click="open = !open">
      <component :is="open ? ChevronDown : ChevronRight" />
      <span class="wrap">{{ name }}{{ open ? '' : `: ${summary}` }}</span>
    </button>
    <div v-if="open" :class="bare ? 'top' : depth < 12 ? 'nested' : ''">
      <JsonTree
        v-for="[key, child] in children"
        :key="key"
        :name="key"
        :value="child"
        :depth="depth + 1"
        :open-depth="openDepth"
        :pick="pick && ((path, picked) => pick?.([key, ...path], picked))"
      />
      <button v-if="size > shownChildren" type="button" class="link leaf" @click="shownChildren *= 4">
        … {{ (size - shownChildren).toLocaleString('en-US') }} more
      </button>
    </div>
  </div>
</template>

<style scoped>
.leaf {
  padding-left: 14px;
}

.branch {
  display: flex;
  align-items: center;
}

.top {
  margin-left: -4px;
}

.nested {
  padding-left: 12px;
}

.more {
  margin-left: 4px;
}

.is-string {
  color: var(--green);
}

.is-number,
.is-boolean {
  color: var(--blue);
}
</style>
