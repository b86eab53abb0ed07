<script setup lang="ts">
import { onBeforeUnmount, onMounted, ref, watch } from 'vue';
import type { Tab } from '../../state/file-tab';
import { useOpenFiles } from '../../state/open-files-store';
import { EDITOR_OPTIONS, monaco } from '../../ui/monaco';
import { JUMP_ACTION } from './manifest-language';
import './scenario-language';
import './source-languages';
import { modelOf, toRange, type OpenModel } from './text-models';

const props = defineProps<{ tab: Tab; movedOn: () => boolean }>();
const host = ref<HTMLElement | null>(null);
const isDrawn = ref(false);
let editor: monaco.editor.IStandaloneCodeEditor | undefined;
/** Monaco registers an action for all editors, so it outlives its editor unless it is disposed too. */
let jumpAction: monaco.IDisposable | undefined;
let shown: OpenModel | undefined;

function rememberPlace(): void {
  if (shown && editor?.getModel()) shown.place = editor.saveViewState();
}

function show(): void {
  if (!editor) return;
  const { tab } = props;
  if (shown !== modelOf(tab)) {
    rememberPlace();
    shown = modelOf(tab);
    editor.setModel(shown.model);
    editor.restoreViewState(shown.place);
    editor.updateOptions({ ariaLabel: `Editor for ${tab.file}` });
  }
  if (!props.movedOn()) editor.focus();
}

onMounted(() => {
  if (host.value) editor = monaco.editor.create(host.value, { ...EDITOR_OPTIONS, model: null });
  jumpAction = editor?.addAction(JUMP_ACTION);
  show();
  isDrawn.value = true;
});
watch(() => props.tab, show);
useOpenFiles().rangeRequest.receive(
  ({ file, range }) => {
    if (file !== props.tab.file) return;
    show();
    editor?.setSelection(toRange(range));
    editor?.revealRangeInCenterIfOutsideViewport(toRange(range));
  },
  () => isDrawn.value,
);
onBeforeUnmount(() => {
  rememberPlace();
  jumpAction?.dispose();
  editor?.dispose();
});

defineExpose({
  format: () => editor?.getAction('editor.action.formatDocument')?.run(),
  position: () => editor?.getPosition(),
});
</script>

<template>
  <div ref="host" class="grow" />
</template>
