<script setup lang="ts">
import type { Result } from '@protocol';
import { defineAsyncComponent } from 'vue';
import { useBus } from '../../bus/bus-store';
import ModalDialog from '../../controls/ModalDialog.vue';
import type { Tab } from '../../state/file-tab';
import { useOpenFiles } from '../../state/open-files-store';

const DiffEditor = defineAsyncComponent(() => import('./DiffEditor.vue'));

const props = defineProps<{ tab: Tab; conversion: Result<'manifest.convert'> }>();
const bus = useBus();
const openFiles = useOpenFiles();

async function convert(): Promise<void> {
  const { tab, conversion } = props;
  await bus.call('manifest.convert', { file: tab.file, apply: conversion.hash });
  if (conversion.file !== tab.file) await openFiles.discard(tab);
  await openFiles.open(conversion.file);
}
</script>

<template>
  <ModalDialog
    wide
    title="Convert to a version 2 facet"
    description="The module will match the same intents. Nothing is written until you convert."
    action="Convert"
    :submit="convert"
  >
    <div class="outlined fixed diff">
      <DiffEditor
        :before="conversion.before"
        :before-label="tab.file"
        :after="conversion.text"
        :after-label="conversion.file"
      />
    </div>
    <ul v-if="conversion.notes.length > 0" class="note amber" aria-label="What else changes">
      <li v-for="note in conversion.notes" :key="note">{{ note }}</li>
    </ul>
  </ModalDialog>
</template>

<style scoped>
.diff {
  height: 52vh;
  overflow: hidden;
}
</style>
