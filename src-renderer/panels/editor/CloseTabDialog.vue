<script setup lang="ts">
import ModalDialog from '../../controls/ModalDialog.vue';
import TextButton from '../../controls/TextButton.vue';
import type { Tab } from '../../state/file-tab';
import { useOpenFiles } from '../../state/open-files-store';

const props = defineProps<{ tab: Tab }>();
const emit = defineEmits<{ close: [] }>();
const openFiles = useOpenFiles();

async function saveAndClose(): Promise<void> {
  if (await openFiles.save(props.tab)) await openFiles.discard(props.tab);
  else await openFiles.open(props.tab.file);
}

async function discard(): Promise<void> {
  await openFiles.discard(props.tab);
  emit('close');
}
</script>

<template>
  <ModalDialog
    title="Save your changes?"
    :description="`${tab.file} has text that is not on disk.`"
    action="Save"
    :submit="saveAndClose"
    @close="emit('close')"
  >
    <template #buttons><TextButton class="danger" label="Discard" :run="discard" /></template>
  </ModalDialog>
</template>
