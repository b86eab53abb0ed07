<script setup lang="ts">
import type { IndexEntry } from '@protocol';
import { computed, ref } from 'vue';
import { useBus } from '../../bus/bus-store';
import ModalDialog from '../../controls/ModalDialog.vue';
import { useNavigation } from '../../state/navigation-store';

const props = defineProps<{ entry: IndexEntry }>();
const bus = useBus();
const navigation = useNavigation();
const all = ref(false);
const seed = ref('');
const isSeed = computed(() => /^\d{0,9}$/.test(seed.value.trim()));

async function start(): Promise<void> {
  await bus.call('explore.start', {
    modules: all.value ? undefined : [props.entry.url],
    seed: seed.value.trim() ? Number(seed.value) : undefined,
  });
  navigation.go({ screen: 'scenarios' });
}
</script>

<template>
  <ModalDialog
    :title="`Explore ${all ? 'every module' : entry.name}`"
    description="Looks for crashes, throws, hangs, broken contracts and races."
    action="Explore"
    :disabled="!isSeed"
    :submit="start"
  >
    <div class="form">
      <label for="explore-seed">Seed</label>
      <input
        id="explore-seed"
        v-model="seed"
        class="field"
        inputmode="numeric"
        placeholder="A random one"
        :aria-invalid="!isSeed"
      />
    </div>
    <p v-if="!isSeed" class="note red">A seed is a whole number, of up to nine digits.</p>
    <label class="across"><input v-model="all" type="checkbox" />Every module of the workspace</label>
    <p class="note amber">This runs real code on made-up input. Stubbed modules do not run.</p>
  </ModalDialog>
</template>
