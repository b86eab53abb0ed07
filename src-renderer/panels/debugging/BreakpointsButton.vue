<script setup lang="ts">
import { CirclePause } from '@lucide/vue';
import { useDialogs } from '../../state/dialogs-store';
import { useWorkspace } from '../../state/workspace-store';
import BreakpointsDialog from './BreakpointsDialog.vue';

const dialogs = useDialogs();
const workspace = useWorkspace();
</script>

<template>
  <button type="button" class="btn quiet" title="Breakpoints" @click="dialogs.show(BreakpointsDialog)">
    <CirclePause /><span class="spare">Breakpoints</span
    ><span v-if="workspace.info?.breakpoints.length" class="tag amber">{{
      workspace.info.breakpoints.length
    }}</span>
  </button>
</template>
