import type { Diagnostic, Range } from '@protocol';
import { effectScope, watch, type EffectScope } from 'vue';
import { languageOf, type Tab } from '../../state/file-tab';
import { useOpenFiles } from '../../state/open-files-store';
import { monaco } from '../../ui/monaco';

const SEVERITIES = {
  error: monaco.MarkerSeverity.Error,
  warning: monaco.MarkerSeverity.Warning,
  info: monaco.MarkerSeverity.Info,
};

export interface OpenModel {
  model: monaco.editor.ITextModel;
  /** Where the cursor and the scrollbars were. */
  place: monaco.editor.ICodeEditorViewState | null;
  scope: EffectScope;
}

const models = new Map<Tab, OpenModel>();

export function toRange({ line, column, endLine, endColumn }: Range): monaco.Range {
  return new monaco.Range(line, column, endLine, endColumn);
}

/** The schema that completes a file, by the file's name. Any other file is taken as a type's JSON Schema. */
const SCHEMAS = [
  ['component', /\.cmx$/i],
  ['template', /(?:^|\/)meta\/(?:action|verb)_template(?:\.json)?$/i],
  ['types', /(?:^|\/)meta\/entity_type(?:\.json)?$/i],
  ['settings', /^storyscope\.json$/],
  ['module', /(?:(?:^|\/)meta\/module(?:\.json)?|(?:^|[/_.])manifest\.json)$/i],
] as const;

/** The first folder of the URI says which schema completes the file. */
function uriOf(file: string): monaco.Uri {
  const [schema] = SCHEMAS.find(([, name]) => name.test(file)) ?? ['schema'];
  return monaco.Uri.from({ scheme: 'workspace', path: `/storyscope-${schema}/${file}` });
}

export function tabOf(model: monaco.editor.ITextModel): Tab | undefined {
  return [...models].find(([, open]) => open.model === model)?.[0];
}

function toMarker(diagnostic: Diagnostic): monaco.editor.IMarkerData {
  const { severity, code, message, remedy } = diagnostic;
  return { ...toRange(diagnostic), severity: SEVERITIES[severity], code, message: `${message}\n${remedy}` };
}

/** Changes only what differs, as one undoable step, so that the cursor stays where it is. */
function showText(model: monaco.editor.ITextModel, given: string): void {
  const eol = given.includes('\r\n')
    ? monaco.editor.EndOfLineSequence.CRLF
    : monaco.editor.EndOfLineSequence.LF;
  if (given.includes('\n')) model.pushEOL(eol);
  const text = given.replace(/\r\n?|\n/g, model.getEOL());
  const old = model.getValue();
  if (old === text) return;
  let start = 0;
  let tail = 0;
  while (start < text.length && old[start] === text[start]) start++;
  while (tail < Math.min(old.length, text.length) - start && old.at(-1 - tail) === text.at(-1 - tail)) tail++;
  // Monaco would widen an edit that splits a line end or a surrogate pair.
  while (start > 0 && /[\r\ud800-\udbff]/.test(old[start - 1] ?? '')) start--;
  while (tail > 0 && /[\n\udc00-\udfff]/.test(old.at(-tail) ?? '')) tail--;
  const range = monaco.Range.fromPositions(
    model.getPositionAt(start),
    model.getPositionAt(old.length - tail),
  );
  model.pushStackElement();
  model.pushEditOperations(null, [{ range, text: text.slice(start, text.length - tail) }], () => null);
  model.pushStackElement();
}

/** The tab's Monaco model, which keeps its undo history for as long as the tab is open. */
export function modelOf(tab: Tab): OpenModel {
  const known = models.get(tab);
  if (known) return known;
  const openFiles = useOpenFiles();
  const model = monaco.editor.createModel(tab.text, languageOf(tab.file), uriOf(tab.file));
  model.updateOptions({
    bracketColorizationOptions: { enabled: false, independentColorPoolPerBracketType: false },
  });
  const open = { model, place: null, scope: effectScope(true) };
  let showing = false;
  model.onDidChangeContent(() => showing || openFiles.edit(tab, model.getValue()));

  open.scope.run(() => {
    watch(
      () => tab.text,
      (text) => {
        showing = true;
        showText(model, text);
        showing = false;
      },
    );
    watch(
      () => tab.checked,
      (checked) =>
        monaco.editor.setModelMarkers(model, 'storyscope', checked?.check.diagnostics.map(toMarker) ?? []),
      { immediate: true },
    );
    watch(
      () => openFiles.tabs.includes(tab),
      () => {
        models.delete(tab);
        open.scope.stop();
        model.dispose();
      },
      { flush: 'post' },
    );
  });
  models.set(tab, open);
  return open;
}
