<script setup lang="ts">
import { toList } from '@common/collections';
import type { Inspection, Intent, Json, Parameter } from '@protocol';
import JsonTree from '../../ui/values/JsonTree.vue';
import ReferredEntity from './ReferredEntity.vue';
import SuggestButton from './SuggestButton.vue';

/** `whole` gives the parameters with large values in full. */
const props = defineProps<{
  intent: Intent;
  entities: Inspection['entities'];
  whole: () => Promise<Record<string, Parameter>>;
  pick?: (path: string[], value: Json) => void;
}>();

const only = async (name: string): Promise<Record<string, Parameter>> =>
  Object.fromEntries(Object.entries(await props.whole()).filter(([key]) => key === name));
</script>

<template>
  <section v-if="Object.keys(intent.parameters ?? {}).length > 0" class="block" aria-label="Parameters">
    <div class="across">
      <h3 class="caption grow">Parameters</h3>
      <SuggestButton
        v-if="Object.keys(intent.parameters ?? {}).length > 1"
        subject="these parameters"
        :values="whole"
      />
    </div>
    <div
      v-for="[name, { type, value, entity }] in Object.entries(intent.parameters ?? {})"
      :key="name"
      role="group"
      :aria-label="name"
    >
      <div class="across">
        <span class="strong clip">{{ name }}</span>
        <code class="soft grow clip" :title="toList(type ?? []).join(', ')">{{
          toList(type ?? []).join(', ')
        }}</code><SuggestButton :subject="name" :values="() => only(name)" />
      </div>
      <JsonTree
        v-if="value !== undefined"
        :value="value"
        :pick="pick && ((path, picked) => pick?.([name, ...path], picked))"
      />
      <ReferredEntity v-else-if="entity" :reference="entity" :entities="entities" />
      <span v-else class="soft">an empty slot</span>
    </div>
  </section>
</template>
