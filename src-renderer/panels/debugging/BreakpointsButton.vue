<script setup lang="ts">
import { CirclePause } from '@lucide/vue';
import ActionButton from '../../controls/ActionButton.vue';
import { useWorkspace } from '../../state/workspace-store';

const workspace = useWorkspace();
</script>

<template>
  <ActionButton class="btn quiet" title="Breakpoints" command="breakpoints">
    <CirclePause /><span class="spare">Breakpoints</span
    ><span v-if="workspace.info?.breakpoints.length" class="tag amber">{{
      workspace.info.breakpoints.length
    }}</span>
  </ActionButton>
</template>
