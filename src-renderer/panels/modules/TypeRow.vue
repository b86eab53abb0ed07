<script setup lang="ts">
import { STRING_TYPE } from '@common/string-type';
import type { EntityType } from '@protocol';
import { computed } from 'vue';
import TextButton from '../../controls/TextButton.vue';
import { useDialogs } from '../../state/dialogs-store';
import { useWorkspace } from '../../state/workspace-store';
import SeverityIcon from '../../ui/status/SeverityIcon.vue';
import LongName from '../../ui/values/LongName.vue';
import { useEditSchema } from './type-actions';
import TypeDialog from './TypeDialog.vue';

const MOST_NAMED = 6;

const props = defineProps<{ type: EntityType }>();
const dialogs = useDialogs();
const workspace = useWorkspace();
const editSchema = useEditSchema();
const users = computed(() => props.type.modules.slice(0, MOST_NAMED).map(workspace.nameOf).join(', '));
</script>

<template>
  <div class="item split">
    <button
      type="button"
      class="grow two-lines"
      :title="type.name"
      @click="dialogs.show(TypeDialog, { name: type.name })"
    >
      <span class="across">
        <SeverityIcon v-if="type.source && !type.schema" severity="error" />
        <LongName class="medium" :name="type.name" />
      </span>
      <span class="soft clip fine">{{ users || 'No module uses it' }}</span>
    </button>
    <TextButton
      v-if="!type.source && type.name !== STRING_TYPE"
      class="small"
      label="Infer"
      :aria-label="`Infer a schema for ${type.name}`"
      title="It has no schema. Infer one from the values seen so far."
      :run="() => editSchema(type)"
    />
  </div>
</template>
