<script setup lang="ts">
import { isCodeName } from '@common/source-names';
import type { Module } from '@protocol';
import { computed } from 'vue';
import { useBus } from '../../bus/bus-store';
import { useActions } from '../../state/actions-store';
import { useWorkspace } from '../../state/workspace-store';

const props = defineProps<{ file: string; module: Module | null; loadedBy?: string[] }>();
const bus = useBus();
const actions = useActions();
const workspace = useWorkspace();

const owner = computed(() => workspace.byUrl.get(props.module?.url ?? ''));
const others = computed(() =>
  (props.loadedBy ?? [])
    .filter((url) => url !== owner.value?.url)
    .flatMap((url) => workspace.byUrl.get(url) ?? []),
);
const entries = computed(() => (owner.value ? [owner.value, ...others.value] : others.value));
const reloading = computed(() => entries.value.filter(({ reload }) => reload));
const isAllReloading = computed(() => reloading.value.length === entries.value.length);
const namesOf = (modules: { name: string }[]): string => modules.map(({ name }) => name).join(', ');

const effect = computed(() => {
  if (reloading.value.length === 0)
    return 'Instances that are running keep the old code until they are restarted.';
  const whose = entries.value.length === 1 ? 'its instances' : `the instances of ${namesOf(reloading.value)}`;
  return `Saving restarts ${whose}, each with its latest intent.`;
});

function setReload({ target }: Event): Promise<void> {
  const reload = (target as HTMLInputElement).checked;
  const configure = ({ url }: { url: string }): Promise<unknown> =>
    bus.call('module.configure', { module: url, reload });
  return actions.run({
    id: 'reload',
    run: () => Promise.all(entries.value.map(configure)),
    repeatable: true,
  });
}
</script>

<template>
  <div v-if="entries.length > 0" class="block">
    <p v-if="owner">
      This is a source of <b class="strong">{{ owner.name }}</b>.
    </p>
    <p v-if="others.length > 0">
      {{ owner ? 'It is also loaded by' : 'This source is loaded by' }}
      <b class="strong">{{ namesOf(others) }}</b>.
    </p>
    <template v-if="isCodeName(file)">
      <label class="across">
        <input
          type="checkbox"
          :checked="isAllReloading"
          :indeterminate="reloading.length > 0 && !isAllReloading"
          @change="setReload"
        />Reload on save
      </label>
      <p class="soft">{{ effect }}</p>
    </template>
    <p v-else class="soft">Saving reloads each page that has loaded it.</p>
  </div>
  <p v-else class="block soft">This source is in no module's package, and no instance has loaded it.</p>
</template>
