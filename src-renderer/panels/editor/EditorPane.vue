<script setup lang="ts">
import { isSourceName } from '@common/source-names';
import { ExternalLink, FileJson } from '@lucide/vue';
import { computed, defineAsyncComponent, ref, shallowRef, watch } from 'vue';
import { useBus } from '../../bus/bus-store';
import IconButton from '../../controls/IconButton.vue';
import TextButton from '../../controls/TextButton.vue';
import { useActions } from '../../state/actions-store';
import { useCommands } from '../../state/commands-store';
import { useDialogs } from '../../state/dialogs-store';
import { inConflict, isDirty, languageOf } from '../../state/file-tab';
import { useOpenFiles } from '../../state/open-files-store';
import { useSources } from '../../state/sources-store';
import { noticeGestures } from '../../ui/gestures';
import EmptyState from '../../ui/layout/EmptyState.vue';
import { MOD } from '../../ui/modifier-key';
import ConvertDialog from './ConvertDialog.vue';
import EditorTabs from './EditorTabs.vue';

const CodeEditor = defineAsyncComponent(() => import('./CodeEditor.vue'));
const DiffEditor = defineAsyncComponent(() => import('./DiffEditor.vue'));

const bus = useBus();
const dialogs = useDialogs();
const actions = useActions();
const commands = useCommands();
const openFiles = useOpenFiles();
const tab = computed(() => openFiles.active);
const sources = useSources();
const code = ref<{
  format(): unknown;
  position(): { lineNumber: number; column: number } | null | undefined;
} | null>(null);

// Monaco loads on first use. If the user has clicked or typed elsewhere by then, it does not take the focus.
const movedOn = shallowRef(noticeGestures());
watch([tab, openFiles.rangeRequest.isPending, () => tab.value?.comparing], () => {
  movedOn.value = noticeGestures();
});

const overwrite = (): Promise<void> =>
  actions.run({ ...commands.get('save'), run: () => tab.value && openFiles.save(tab.value, true) });

function openInOwnEditor(): Promise<void> {
  const { lineNumber: line, column } = code.value?.position() ?? {};
  return sources.openInOwnEditor({ file: tab.value?.file ?? '', line, column });
}

async function previewConversion(): Promise<void> {
  if (tab.value)
    dialogs.show(ConvertDialog, {
      tab: tab.value,
      conversion: await bus.call('manifest.convert', { file: tab.value.file }),
    });
}
</script>

<template>
  <section class="pane" aria-label="Editor">
    <template v-if="tab">
      <div class="bar" style="background: var(--bg-side)">
        <EditorTabs />
        <TextButton
          v-if="tab.checked?.check.convertible"
          class="quiet"
          label="Convert…"
          :disabled="isDirty(tab)"
          :title="isDirty(tab) ? 'Save the file first' : 'Convert to a version 2 facet, with a diff first'"
          :run="previewConversion"
        />
        <TextButton
          v-if="languageOf(tab.file) === 'json'"
          class="quiet"
          label="Format"
          :disabled="!code"
          @click="code?.format()"
        />
        <IconButton
          v-if="isSourceName(tab.file)"
          :icon="ExternalLink"
          label="Open in your editor"
          :run="openInOwnEditor"
        />
        <TextButton
          label="Save"
          :class="{ primary: isDirty(tab) }"
          :disabled="!isDirty(tab) && tab.disk !== null"
          :title="`Save (${MOD}S)`"
          command="save"
        />
      </div>
      <div v-if="inConflict(tab)" class="banner amber" role="alert">
        <span class="grow">This file changed on disk while you were editing it.</span>
        <TextButton
          class="small"
          label="Compare"
          :aria-pressed="tab.comparing"
          @click="tab.comparing = !tab.comparing"
        />
        <TextButton
          class="small"
          label="Use the disk's"
          title="Undo brings your text back"
          @click="openFiles.useDisk(tab)"
        />
        <TextButton class="small" label="Overwrite with mine" :run="overwrite" />
      </div>
      <p v-else-if="tab.disk === null" class="banner amber" role="status">
        {{
          tab.base === null
            ? 'This file does not exist yet. Saving creates it.'
            : 'This file was deleted or renamed on disk. Saving creates it again.'
        }}
      </p>
      <DiffEditor
        v-if="tab.comparing && tab.disk"
        :key="tab.file"
        :before="tab.disk.text"
        before-label="On disk"
        :after="tab"
        after-label="Yours (editable)"
      />
      <CodeEditor v-else ref="code" :tab="tab" :moved-on="movedOn" />
    </template>
    <EmptyState
      v-else
      :icon="FileJson"
      title="No file is open"
      text="Choose a file or a module on the left. It is checked as you type, and saving re-indexes it at once."
    >
      <TextButton command="new-module" />
    </EmptyState>
  </section>
</template>
