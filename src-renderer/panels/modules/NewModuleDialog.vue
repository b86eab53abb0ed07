<script setup lang="ts">
import { computed, ref } from 'vue';
import { useBus } from '../../bus/bus-store';
import ModalDialog from '../../controls/ModalDialog.vue';
import { useOpenFiles } from '../../state/open-files-store';
import { useToasts } from '../../state/toasts-store';

const bus = useBus();
const toasts = useToasts();
const openFiles = useOpenFiles();
const name = ref('');
const action = ref('');
const language = ref<'javascript' | 'typescript' | 'python'>('javascript');
const page = ref(false);
const framework = ref<'' | 'vue' | 'react'>('');
const agent = ref(false);
const hasPage = computed(() => page.value && !agent.value);
const folder = computed(() => name.value.trim());

async function create(): Promise<void> {
  const { manifest, source } = await bus.call('module.create', {
    name: folder.value,
    action: action.value.trim() || undefined,
    python: language.value === 'python',
    typescript: language.value === 'typescript',
    page: hasPage.value,
    framework: (hasPage.value && framework.value) || undefined,
    agent: agent.value,
  });
  await openFiles.open(manifest);
  const next =
    hasPage.value && framework.value ? ' For its page, run "npm install" and "npm run dev" there.' : '';
  toasts.tell(`Created ${folder.value}. Its code is in ${source}.${next}`);
}
</script>

<template>
  <ModalDialog
    title="New module"
    description="This creates a folder with a manifest and a small program that already runs."
    action="Create"
    :disabled="!folder"
    :submit="create"
  >
    <div class="form" style="grid-template-columns: 64px 1fr">
      <label for="new-module-name">Name</label>
      <input id="new-module-name" v-model="name" class="field" placeholder="weather" />
      <label for="new-module-action">Action</label>
      <input
        id="new-module-action"
        v-model="action"
        class="field mono"
        :placeholder="`com.example.${folder || 'weather'}`"
      />
      <label for="new-module-language">Language</label>
      <select id="new-module-language" v-model="language" class="field">
        <option value="javascript">JavaScript</option>
        <option value="typescript">TypeScript</option>
        <option value="python">Python</option>
      </select>
      <label class="across" style="grid-column: 2; color: inherit"
        ><input v-model="page" type="checkbox" :disabled="agent" />With a web page of its own</label
      >
      <template v-if="hasPage">
        <label for="new-module-framework">Made with</label>
        <select id="new-module-framework" v-model="framework" class="field">
          <option value="">Plain HTML</option>
          <option value="vue">Vue and Vite</option>
          <option value="react">React and Vite</option>
        </select>
      </template>
      <label class="across" style="grid-column: 2; color: inherit"
        ><input v-model="agent" type="checkbox" />An agent, which stories share</label
      >
    </div>
  </ModalDialog>
</template>
