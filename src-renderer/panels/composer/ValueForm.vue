<script setup lang="ts">
import { pointerBelow } from '@common/json/json-pointer';
import { Plus, X } from '@lucide/vue';
import type { Json } from '@protocol';
import { isObject } from '@protocol/values';
import { computed, useId } from 'vue';
import IconButton from '../../controls/IconButton.vue';
import { blankOf, memberOf, type Shape } from './value-shape';
import ValueField from './ValueField.vue';

/** Each item has fields of its own, so a longer list is left to the JSON. */
const MOST_ITEMS = 20;

const props = defineProps<{
  shape: Shape;
  value: Json | undefined;
  /** What a screen reader calls it, such as "end.lat". */
  name: string;
  pointer: string;
  /** The pointers at which the value breaks its schema. */
  invalidPointers: string[];
  /** Its key or index, if it is part of an object or a list. */
  label?: string;
  required?: boolean;
}>();
const emit = defineEmits<{ change: [value: Json | undefined] }>();
const id = useId();

const items = computed(() => (Array.isArray(props.value) ? props.value : []));
const isGroup = computed(() => props.shape.kind === 'object' || props.shape.kind === 'list');
const below = (key: string): string => pointerBelow(props.pointer, key);

/** Keys that the form has no field for stay as they are. An optional object that is emptied is left out. */
function setMember(key: string, member: Json | undefined): void {
  const members = new Map(Object.entries(isObject(props.value) ? props.value : {}));
  if (member === undefined) members.delete(key);
  else members.set(key, member);
  emit('change', members.size > 0 || props.required ? Object.fromEntries(members) : undefined);
}

function setItem(index: number, item: Json | undefined): void {
  emit(
    'change',
    items.value.map((old, at) => (at === index ? (item ?? null) : old)),
  );
}
</script>

<template>
  <div class="entry" :class="{ group: isGroup, top: label === undefined }">
    <component
      :is="isGroup ? 'span' : 'label'"
      v-if="label !== undefined"
      class="clip"
      :class="{ soft: !required }"
      :for="isGroup ? undefined : id"
      :title="required ? label : `${label} (optional)`"
      >{{ label }}{{ required ? '' : '?' }}</component
    >
    <div class="across" style="gap: 2px; justify-content: end">
      <ValueField
        v-if="!isGroup"
        :id="id"
        :shape="shape"
        :value="value"
        :required="required ?? false"
        :aria-label="name"
        :aria-required="required"
        :aria-invalid="invalidPointers.includes(pointer)"
        :aria-describedby="label !== undefined && shape.description ? `${id}-about` : undefined"
        @change="emit('change', $event)"
      />
      <IconButton
        v-if="shape.kind === 'list'"
        class="small"
        :icon="Plus"
        :label="`Add an item to ${name}`"
        @click="emit('change', [...items, blankOf(shape.item)])"
      />
      <slot />
    </div>
    <p v-if="label !== undefined && shape.description" :id="`${id}-about`" class="soft wrap fine about">
      {{ shape.description }}
    </p>

    <div v-if="shape.kind === 'object'" class="stack parts">
      <ValueForm
        v-for="member in shape.members"
        :key="member.key"
        :shape="member.shape"
        :value="memberOf(value, member.key)"
        :name="`${name}.${member.key}`"
        :pointer="below(member.key)"
        :invalid-pointers="invalidPointers"
        :label="member.key"
        :required="member.required"
        @change="setMember(member.key, $event)"
      />
    </div>
    <div v-else-if="shape.kind === 'list' && items.length > 0" class="stack parts">
      <ValueForm
        v-for="(item, index) in items.slice(0, MOST_ITEMS)"
        :key="index"
        :shape="{ ...shape.item, description: '' }"
        :value="item"
        :name="`${name}[${index}]`"
        :pointer="below(String(index))"
        :invalid-pointers="invalidPointers"
        :label="String(index)"
        required
        @change="setItem(index, $event)"
      >
        <IconButton
          class="small"
          :icon="X"
          :label="`Remove ${name}[${index}]`"
          @click="
            emit(
              'change',
              items.filter((_, at) => at !== index),
            )
          "
        />
      </ValueForm>
      <p v-if="items.length > MOST_ITEMS" class="soft">
        The other {{ items.length - MOST_ITEMS }} are in the JSON below.
      </p>
    </div>
  </div>
</template>

<style scoped>
.entry {
  display: grid;
  grid-template-columns: 56px minmax(0, 1fr);
  gap: 2px 8px;
  align-items: center;
}

.entry.top {
  grid-template-columns: minmax(0, 1fr);
}

.entry.group:not(.top) {
  grid-template-columns: minmax(0, 1fr) auto;
}

.about {
  grid-column: 2;
}

.group > .about,
.parts {
  grid-column: 1 / -1;
}

.parts {
  gap: 4px;
}

.entry:not(.top) > .parts {
  padding-left: 8px;
  border-left: 1px solid var(--border);
}
</style>
