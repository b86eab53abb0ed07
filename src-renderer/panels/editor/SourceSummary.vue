<script setup lang="ts">
import { isCodeName } from '@common/source-names';
import type { Module } from '@protocol';
import { computed } from 'vue';
import { useBus } from '../../bus/bus-store';
import { useActions } from '../../state/actions-store';
import { useWorkspace } from '../../state/workspace-store';

const props = defineProps<{ file: string; module: Module | null }>();
const bus = useBus();
const actions = useActions();
const workspace = useWorkspace();
const entry = computed(() => workspace.byUrl.get(props.module?.url ?? ''));

function setReload(module: string, { target }: Event): Promise<void> {
  const reload = (target as HTMLInputElement).checked;
  return actions.run({
    id: 'reload',
    run: () => bus.call('module.configure', { module, reload }),
    repeatable: true,
  });
}
</script>

<template>
  <div v-if="entry" class="block">
    <p>
      This is a source of <b class="strong">{{ entry.name }}</b>.
    </p>
    <template v-if="isCodeName(file)">
      <label class="across">
        <input type="checkbox" :checked="entry.reload" @change="setReload(entry.url, $event)" />Reload on save
      </label>
      <p class="soft">
        {{
          entry.reload
            ? 'Saving restarts its instances, each with its latest intent.'
            : 'Instances that are running keep the old code until they are restarted.'
        }}
      </p>
    </template>
    <p v-else class="soft">Saving reloads each page that has loaded it.</p>
  </div>
  <p v-else class="block soft">This source is in no module's package.</p>
</template>
