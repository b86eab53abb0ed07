// Monaco with no language service but JSON's. It is a large chunk, so only the lazily loaded editors import this file.
import * as monaco from 'monaco-editor/editor/editor.api.js';
import 'monaco-editor/features/register.all.js';
import EditorWorker from 'monaco-editor/editor/editor.worker.js?worker';
import JsonWorker from 'monaco-editor/language/json/json.worker.js?worker';
import { jsonDefaults } from 'monaco-editor/languages/features/json/register.js';

self.MonacoEnvironment = {
  getWorker: (_id, label) => (label === 'json' ? new JsonWorker() : new EditorWorker()),
};

// Diagnostics come from the host, so that they match those of `storyscope check`.
jsonDefaults.setModeConfiguration({ ...jsonDefaults.modeConfiguration, diagnostics: false });

const dark = matchMedia('(prefers-color-scheme: dark)');

function followSystemTheme(): void {
  const style = getComputedStyle(document.documentElement);
  // The build shortens #ffffff to #fff, which Monaco does not read.
  const color = (name: string): string =>
    style
      .getPropertyValue(name)
      .trim()
      .replace(/^#(.)(.)(.)$/, '#$1$1$2$2$3$3');
  const token = (name: string, variable: string): monaco.editor.ITokenThemeRule => ({
    token: name,
    foreground: color(variable).slice(1),
  });
  monaco.editor.defineTheme('storyscope', {
    base: dark.matches ? 'vs-dark' : 'vs',
    inherit: true,
    rules: [
      token('string.key.json', '--text'),
      token('string.value.json', '--green'),
      token('type.yaml', '--text'),
      token('string.yaml', '--green'),
      token('keyword', '--violet'),
      token('string', '--green'),
      token('type.identifier', '--cyan'),
      token('number', '--blue'),
      token('keyword.json', '--violet'),
      token('comment', '--text-soft'),
      token('delimiter', '--text-soft'),
    ],
    colors: {
      'editor.background': color('--bg'),
      'editor.lineHighlightBackground': color('--bg-side'),
      'editor.lineHighlightBorder': '#00000000',
      'editorLineNumber.foreground': color('--text-soft'),
      'editorLineNumber.dimmedForeground': color('--text-soft'),
      'editorLineNumber.activeForeground': color('--text'),
      'editorIndentGuide.background1': color('--border'),
      'editorWidget.background': color('--bg-raised'),
    },
  });
  monaco.editor.setTheme('storyscope');
}

followSystemTheme();
dark.addEventListener('change', followSystemTheme);

const FONT = '12.5px "JetBrains Mono Variable"';
void document.fonts.load(FONT).then(() => monaco.editor.remeasureFonts());

export const EDITOR_OPTIONS: monaco.editor.IEditorOptions = {
  automaticLayout: true,
  fontFamily: '"JetBrains Mono Variable", ui-monospace, monospace',
  fontSize: 12.5,
  lineHeight: 20,
  lineNumbersMinChars: 3,
  minimap: { enabled: false },
  scrollBeyondLastLine: false,
  fixedOverflowWidgets: true,
  padding: { top: 8, bottom: 8 },
  stickyScroll: { enabled: false },
  scrollbar: { verticalScrollbarSize: 10, horizontalScrollbarSize: 10, useShadows: false },
  quickSuggestions: { strings: true, other: true, comments: false },
  suggest: { showWords: false },
  unicodeHighlight: { ambiguousCharacters: false },
  unusualLineTerminators: 'off',
  links: false,
};

export { jsonDefaults, monaco };
