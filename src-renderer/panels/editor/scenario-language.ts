// Completion and hover for scenarios. The host answers both, from the scenario's schema.
import 'monaco-editor/languages/definitions/yaml/register.js';
import type { Result } from '@protocol';
import { useBus } from '../../bus/bus-store';
import { monaco } from '../../ui/monaco';

const bus = useBus();

function ask(
  model: monaco.editor.ITextModel,
  position: monaco.Position,
): Promise<Result<'scenario.complete'>> {
  return bus
    .call('scenario.complete', { text: model.getValue(), offset: model.getOffsetAt(position) })
    .catch(() => ({ items: [], about: '' }));
}

monaco.languages.registerCompletionItemProvider('yaml', {
  async provideCompletionItems(model, position) {
    const { lineNumber, column } = position;
    const typed = /[\w.@/-]*$/.exec(model.getLineContent(lineNumber).slice(0, column - 1))?.[0] ?? '';
    const range = new monaco.Range(lineNumber, column - typed.length, lineNumber, column);
    const { Property, Value } = monaco.languages.CompletionItemKind;
    const suggestions = (await ask(model, position)).items.map(({ label, insert, detail, kind }) => ({
      label,
      insertText: insert,
      detail,
      kind: kind === 'key' ? Property : Value,
      range,
    }));
    return { suggestions };
  },
});

monaco.languages.registerHoverProvider('yaml', {
  async provideHover(model, position) {
    const { about } = await ask(model, position);
    return about ? { contents: [{ value: about }] } : undefined;
  },
});
