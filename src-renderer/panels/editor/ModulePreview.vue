<script setup lang="ts">
import { Send } from '@lucide/vue';
import type { Module } from '@protocol';
import ActionButton from '../../controls/ActionButton.vue';
import IconButton from '../../controls/IconButton.vue';
import { useComposeRequest } from '../../state/compose-request-store';
import { useOpenFiles } from '../../state/open-files-store';
import { useWorkspace, type Declarer } from '../../state/workspace-store';
import FactRow from '../../ui/layout/FactRow.vue';
import DottedName from '../../ui/values/DottedName.vue';

const MOST_OTHERS = 8;

const props = defineProps<{ module: Module }>();
const workspace = useWorkspace();
const compose = useComposeRequest();
const openFiles = useOpenFiles();

const declarers = (action: string): Declarer[] => workspace.actions.get(action) ?? [];
const others = (action: string): Declarer[] =>
  declarers(action).filter(({ entry }) => entry.url !== props.module.url && entry.file !== null);
const own = (action: string): Declarer | undefined =>
  declarers(action).find(({ entry }) => entry.url === props.module.url);
</script>

<template>
  <dl class="block facts">
    <FactRow label="URL" class="mono"><DottedName :name="module.url" /></FactRow>
    <FactRow label="Runs" :class="module.binary ? 'mono' : 'soft'">{{ module.binary ?? 'nothing' }}</FactRow>
    <FactRow v-if="module.suggestionHeadline" label="Headline">{{ module.suggestionHeadline }}</FactRow>
    <FactRow v-if="module.compositionPattern" label="Pattern">{{ module.compositionPattern }}</FactRow>
    <FactRow v-if="module.placeholderColor" label="Placeholder" class="across mono">
      <span class="swatch" :style="{ background: module.placeholderColor }" />{{ module.placeholderColor }}
    </FactRow>
  </dl>
  <p v-if="module.intentFilters.length === 0" class="block soft">
    It declares no action, so only an intent that names it as the handler reaches it.
  </p>
  <section
    v-for="({ action, doc, parameters }, index) in module.intentFilters.slice(0, 100)"
    :key="index"
    class="block"
    :aria-label="`Filter ${index + 1}: ${action}`"
  >
    <div class="across">
      <h3 class="grow mono strong wrap">{{ action }}</h3>
      <IconButton
        v-if="own(action)"
        class="small"
        :icon="Send"
        :label="`Compose ${action}`"
        @click="compose.start(action, own(action))"
      />
    </div>
    <p v-if="doc" class="soft wrap">{{ doc }}</p>
    <div
      v-for="{ name, types, required, direction } in parameters"
      :key="name"
      class="across flow"
      style="row-gap: 0"
    >
      <span class="wrap">{{ name }}</span>
      <code class="soft wrap">{{ types.join(' | ') }}</code>
      <span v-if="direction && direction !== 'input'" class="tag violet">{{ direction }}</span>
      <span v-if="!required && direction !== 'output'" class="tag grey">optional</span>
    </div>
    <p v-if="parameters.length === 0" class="soft">No parameters</p>
    <p v-if="others(action).length > 0" class="across flow soft">
      Also declared by
      <ActionButton
        v-for="({ entry }, position) in others(action).slice(0, MOST_OTHERS)"
        :key="position"
        class="link"
        :run="() => openFiles.open(entry.file ?? '')"
      >
        {{ entry.name }}
      </ActionButton>
    </p>
  </section>
</template>

<style scoped>
.swatch {
  width: 12px;
  height: 12px;
  border: 1px solid var(--border-strong);
  border-radius: 3px;
}
</style>
