<script setup lang="ts">
import { computed } from 'vue';
import ActionButton from '../../controls/ActionButton.vue';
import ModalDialog from '../../controls/ModalDialog.vue';
import { useOpenFiles } from '../../state/open-files-store';
import { useWorkspace } from '../../state/workspace-store';
import JsonTree from '../../ui/values/JsonTree.vue';
import { useEditSchema } from './type-actions';

const MOST_LISTED = 50;

const props = defineProps<{ name: string }>();
const emit = defineEmits<{ close: [] }>();
const openFiles = useOpenFiles();
const workspace = useWorkspace();
const editSchema = useEditSchema();

const type = computed(() => workspace.types.get(props.name));
const users = computed(
  () => type.value?.modules.slice(0, MOST_LISTED).flatMap((url) => workspace.byUrl.get(url) ?? []) ?? [],
);
const about = computed(() => {
  const { source, schema } = type.value ?? {};
  if (!source) return 'This type has no schema, so any value passes for it.';
  return schema
    ? `Defined in ${source.file}.`
    : `Its schema, in ${source.file}, has errors, so its values are not checked.`;
});

async function openManifest(file: string): Promise<void> {
  await openFiles.openAtMention(file, props.name);
  emit('close');
}
</script>

<template>
  <ModalDialog
    :title="name"
    :description="about"
    :action="type?.source ? 'Edit the schema' : 'Infer a schema'"
    :disabled="!type"
    :submit="async () => type && editSchema(type)"
    @close="emit('close')"
  >
    <section class="stack" aria-label="Used by">
      <h3 class="caption">Used by</h3>
      <p class="across flow" style="gap: 2px 12px">
        <ActionButton
          v-for="{ url, name: module, file } in users"
          :key="url"
          class="link"
          :disabled="file === null"
          :run="() => openManifest(file ?? '')"
        >
          {{ module }}
        </ActionButton>
        <span v-if="users.length === 0" class="soft">No module</span>
        <span v-else-if="(type?.modules.length ?? 0) > MOST_LISTED" class="soft"
          >and {{ (type?.modules.length ?? 0) - MOST_LISTED }} more</span
        >
      </p>
    </section>
    <section v-if="type?.schema" class="stack" aria-label="Schema">
      <h3 class="caption">Schema</h3>
      <div class="schema" tabindex="0"><JsonTree :value="type.schema" :open-depth="3" /></div>
    </section>
  </ModalDialog>
</template>

<style scoped>
.schema {
  max-height: 38vh;
  overflow: auto;
}
</style>
