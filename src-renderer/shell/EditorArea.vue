<script setup lang="ts">
import EditorPane from '../panels/editor/EditorPane.vue';
import NewModuleDialog from '../panels/modules/NewModuleDialog.vue';
import { useDialogs } from '../state/dialogs-store';

const dialogs = useDialogs();
</script>

<template>
  <EditorPane @new-module="dialogs.show(NewModuleDialog)" />
</template>
