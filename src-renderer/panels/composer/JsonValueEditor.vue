<script setup lang="ts">
import { parsePointer } from '@common/json/json-pointer';
import type { Json, Violation } from '@protocol';
import { findNodeAtLocation, parseTree, printParseErrorCode, type Node, type ParseError } from 'jsonc-parser';
import { onBeforeUnmount, onMounted, ref, useId, watch, watchEffect } from 'vue';
import { EDITOR_OPTIONS, monaco } from '../../ui/monaco';
import { offerSchemas } from '../../ui/monaco-schemas';

const LINE_HEIGHT = 18;
const LINES = { least: 3, most: 14 };

const text = defineModel<string>({ required: true });
const props = defineProps<{ label: string; schema: Json; violations: Violation[] }>();
const host = ref<HTMLElement | null>(null);
const lines = ref(LINES.least);
const path = `/storyscope-value/${useId()}.json`;
const model = monaco.editor.createModel(text.value, 'json', monaco.Uri.from({ scheme: 'workspace', path }));
model.updateOptions({
  tabSize: 2,
  bracketColorizationOptions: { enabled: false, independentColorPoolPerBracketType: false },
});
let editor: monaco.editor.IStandaloneCodeEditor | undefined;

/** The range of the key and value at a pointer. If they are missing, the opening bracket of their parent. */
function spanAt(root: Node, pointer: string): { offset: number; length: number } {
  let node = root;
  for (const step of parsePointer(pointer)) {
    const child = findNodeAtLocation(node, [node.type === 'array' ? Number(step) : step]);
    if (!child) return { offset: node.offset, length: 1 };
    node = child;
  }
  return node.parent?.type === 'property' ? node.parent : node;
}

function markers(): monaco.editor.IMarkerData[] {
  const errors: ParseError[] = [];
  const root = model.getValue().trim()
    ? parseTree(model.getValue(), errors, { disallowComments: true })
    : undefined;
  const problems =
    errors.length > 0 || !root
      ? errors.map((error) => ({
          ...error,
          message: `${printParseErrorCode(error.error).replace(/\B[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)}.`,
        }))
      : props.violations.map(({ pointer, message }) => ({ ...spanAt(root, pointer), message }));
  return problems.map(({ offset, length, message }) => ({
    ...monaco.Range.fromPositions(model.getPositionAt(offset), model.getPositionAt(offset + length)).toJSON(),
    severity: monaco.MarkerSeverity.Error,
    message,
  }));
}

watchEffect(() =>
  offerSchemas(path, [{ uri: `storyscope://schemas${path}`, fileMatch: [path], schema: props.schema }]),
);
model.onDidChangeContent(() => {
  text.value = model.getValue();
});
watch(
  [text, () => props.violations],
  () => {
    if (text.value !== model.getValue()) model.setValue(text.value);
    lines.value = Math.min(LINES.most, Math.max(LINES.least, model.getLineCount()));
    monaco.editor.setModelMarkers(model, 'storyscope', markers());
  },
  { immediate: true },
);

onMounted(() => {
  if (!host.value) return;
  editor = monaco.editor.create(host.value, {
    ...EDITOR_OPTIONS,
    model,
    ariaLabel: props.label,
    fontSize: 12,
    lineHeight: LINE_HEIGHT,
    lineNumbers: 'off',
    lineDecorationsWidth: 7,
    folding: false,
    overviewRulerLanes: 0,
    renderLineHighlight: 'none',
    padding: { top: 4, bottom: 4 },
    scrollbar: { ...EDITOR_OPTIONS.scrollbar, alwaysConsumeMouseWheel: false },
    // It is one field of a form, which Tab has to be able to leave.
    tabFocusMode: true,
  });
});
onBeforeUnmount(() => {
  editor?.dispose();
  model.dispose();
  offerSchemas(path, []);
});
</script>

<template>
  <div ref="host" class="editor" :style="{ height: `${lines * LINE_HEIGHT + 14}px` }" />
</template>

<style scoped>
.editor {
  min-width: 0;
  padding: 2px;
  border: 1px solid var(--border-strong);
  border-radius: var(--radius);
  background: var(--bg);
}

.editor:focus-within {
  border-color: var(--accent);
}
</style>
