<script setup lang="ts">
import { isSourceName } from '@common/source-names';
import { ExternalLink, FileJson } from '@lucide/vue';
import { computed, defineAsyncComponent, ref, shallowRef, watch } from 'vue';
import { useBus } from '../../bus/bus-store';
import IconButton from '../../controls/IconButton.vue';
import { useDialogs } from '../../state/dialogs-store';
import { inConflict, isDirty, languageOf } from '../../state/file-tab';
import { useOpenFiles } from '../../state/open-files-store';
import { useToasts } from '../../state/toasts-store';
import { useSources } from '../../state/use-sources';
import EmptyState from '../../ui/EmptyState.vue';
import { noticeGestures } from '../../ui/gestures';
import { MOD } from '../../ui/modifier-key';
import ConvertDialog from './ConvertDialog.vue';
import EditorTabs from './EditorTabs.vue';

const CodeEditor = defineAsyncComponent(() => import('./CodeEditor.vue'));
const DiffEditor = defineAsyncComponent(() => import('./DiffEditor.vue'));

defineEmits<{ newModule: [] }>();
const bus = useBus();
const dialogs = useDialogs();
const toasts = useToasts();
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

const save = (overwrite: boolean): Promise<void> =>
  toasts.attempt(() => tab.value && openFiles.save(tab.value, overwrite), {
    subject: `save ${tab.value?.file}`,
  });

function openInOwnEditor(file: string): Promise<void> {
  const { lineNumber: line, column } = code.value?.position() ?? {};
  return sources.openInOwnEditor({ file, line, column });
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
        <button
          v-if="tab.checked?.check.convertible"
          type="button"
          class="btn quiet"
          :disabled="isDirty(tab)"
          :title="isDirty(tab) ? 'Save the file first' : 'Convert to a version 2 facet, with a diff first'"
          @click="toasts.attempt(previewConversion)"
        >
          Convert…
        </button>
        <button
          v-if="languageOf(tab.file) === 'json'"
          type="button"
          class="btn quiet"
          :disabled="!code"
          @click="code?.format()"
        >
          Format
        </button>
        <IconButton
          v-if="isSourceName(tab.file)"
          :icon="ExternalLink"
          label="Open in your editor"
          @click="toasts.attempt(() => openInOwnEditor(tab?.file ?? ''))"
        />
        <button
          type="button"
          class="btn"
          :class="{ primary: isDirty(tab) }"
          :disabled="!isDirty(tab)"
          :title="`Save (${MOD}S)`"
          @click="save(false)"
        >
          Save
        </button>
      </div>
      <div v-if="inConflict(tab)" class="banner amber" role="alert">
        <span class="grow">This file changed on disk while you were editing it.</span>
        <button
          type="button"
          class="btn small"
          :aria-pressed="tab.comparing"
          @click="tab.comparing = !tab.comparing"
        >
          Compare
        </button>
        <button
          type="button"
          class="btn small"
          title="Undo brings your text back"
          @click="openFiles.useDisk(tab)"
        >
          Use the disk's
        </button>
        <button type="button" class="btn small" @click="save(true)">Overwrite with mine</button>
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
      <button type="button" class="btn" @click="$emit('newModule')">New module…</button>
    </EmptyState>
  </section>
</template>
