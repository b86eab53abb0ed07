<script setup lang="ts">
import { onBeforeUnmount, onMounted, ref, watch } from 'vue';
import { languageOf, type Tab } from '../../state/file-tab';
import { EDITOR_OPTIONS, monaco } from '../../ui/monaco';
import { modelOf } from './text-models';

/** The right side is a tab, which can be edited in place, or else plain text. */
const props = defineProps<{ before: string; beforeLabel: string; after: Tab | string; afterLabel: string }>();
const host = ref<HTMLElement | null>(null);
const original = monaco.editor.createModel(
  props.before,
  typeof props.after === 'string' ? 'json' : languageOf(props.after.file),
);
const fixed = typeof props.after === 'string' ? monaco.editor.createModel(props.after, 'json') : undefined;
let editor: monaco.editor.IStandaloneDiffEditor | undefined;

onMounted(() => {
  const modified = typeof props.after === 'string' ? fixed : modelOf(props.after).model;
  if (!host.value || !modified) return;
  editor = monaco.editor.createDiffEditor(host.value, {
    ...EDITOR_OPTIONS,
    readOnly: fixed !== undefined,
    renderOverviewRuler: false,
    useInlineViewWhenSpaceIsLimited: false,
    originalAriaLabel: props.beforeLabel,
    modifiedAriaLabel: props.afterLabel,
  });
  editor.setModel({ original, modified });
});
watch(
  () => props.before,
  (text) => original.setValue(text),
);
onBeforeUnmount(() => {
  editor?.setModel(null);
  editor?.dispose();
  original.dispose();
  fixed?.dispose();
});
</script>

<template>
  <div class="pane" role="group" aria-label="Differences">
    <div class="sides soft">
      <span class="clip">{{ beforeLabel }}</span>
      <span class="clip">{{ afterLabel }}</span>
    </div>
    <div ref="host" class="grow" />
  </div>
</template>

<style scoped>
.sides {
  display: grid;
  grid-template-columns: 1fr 1fr;
  border-bottom: 1px solid var(--border);
  background: var(--bg-side);
}

.sides > span {
  padding: 4px 10px;
}
</style>
