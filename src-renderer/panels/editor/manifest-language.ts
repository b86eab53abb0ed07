// What the editor knows of the workspace: completion, hover, quick fixes and jumps between modules.
import type { Fix, Mention } from '@protocol';
import { effectScope, watch } from 'vue';
import { useQuery } from '../../bus/use-query';
import SearchPalette from '../../controls/SearchPalette.vue';
import { useActions } from '../../state/actions-store';
import { useDialogs } from '../../state/dialogs-store';
import type { Tab } from '../../state/file-tab';
import { useOpenFiles } from '../../state/open-files-store';
import { useToasts } from '../../state/toasts-store';
import { useWorkspace, type Declarer } from '../../state/workspace-store';
import { monaco } from '../../ui/monaco';
import { offerSchemas } from '../../ui/monaco-schemas';
import { tabOf, toRange } from './text-models';

const APPLY_FIX = 'storyscope.applyFix';
const OPEN_DECLARER = 'storyscope.openDeclarer';
const MOST_LISTED = 10;

const dialogs = useDialogs();
const actions = useActions();
const toasts = useToasts();
const workspace = useWorkspace();
const openFiles = useOpenFiles();

effectScope(true).run(() => {
  const { data } = useQuery('file.schemas', {}, (changes) => changes.workspace);
  watch(data, (schemas) =>
    offerSchemas(
      'files',
      Object.entries(schemas ?? {}).map(([kind, schema]) => ({
        uri: `storyscope://schemas/${kind}`,
        fileMatch: [`/storyscope-${kind}/**`],
        schema,
      })),
    ),
  );
});

/** The host's check of a model, unless the text has changed since. */
function current(model: monaco.editor.ITextModel): Tab | undefined {
  const tab = tabOf(model);
  return tab?.checked?.text === tab?.text ? tab : undefined;
}

function mentionAt(model: monaco.editor.ITextModel, position: monaco.Position): Mention | undefined {
  return current(model)?.checked?.check.mentions.find((mention) =>
    toRange(mention).containsPosition(position),
  );
}

/** The filters, in other manifests, that name the same action or type. */
function othersNaming({ kind, value }: Mention, model: monaco.editor.ITextModel): Declarer[] {
  const all =
    kind === 'action'
      ? (workspace.actions.get(value) ?? [])
      : [...workspace.actions.values()]
          .flat()
          .filter(({ filter }) => filter.parameters.some(({ types }) => types.includes(value)));
  return all.filter(({ entry }) => entry.file !== null && entry.file !== tabOf(model)?.file);
}

/** Escapes users' text for Markdown. */
function literal(text: string): string {
  return text.replace(/\s+/g, ' ').replace(/[!-/:-@[-`{-~]/g, '\\$&');
}

monaco.editor.registerCommand(APPLY_FIX, (_accessor, tab: Tab, fix: Fix) => openFiles.applyFix(tab, fix));
monaco.editor.registerCommand(OPEN_DECLARER, (_accessor, file: string, value: string) => {
  void actions.run({ id: 'open mention', run: () => openFiles.openAtMention(file, value) });
});

monaco.languages.registerHoverProvider('json', {
  provideHover(model, position) {
    const mention = mentionAt(model, position);
    if (!mention) return undefined;
    const others = othersNaming(mention, model);
    const lines = others.slice(0, MOST_LISTED).map(({ entry, filter }) => {
      const target = encodeURIComponent(JSON.stringify([entry.file, mention.value])).replace(
        /[()]/g,
        (bracket) => `%${bracket.charCodeAt(0).toString(16)}`,
      );
      return `- [${literal(entry.name)}](command:${OPEN_DECLARER}?${target}) ${literal(`${filter.action}(${filter.parameters.map(({ name }) => name).join(', ')})`)}`;
    });
    const verb = mention.kind === 'action' ? 'declares this action' : 'takes this type';
    const heading =
      others.length === 0
        ? `No other module ${verb}.`
        : `Also ${mention.kind === 'action' ? 'declared' : 'taken'} by (F12 to jump):`;
    const doc =
      mention.kind === 'action'
        ? workspace.actions.get(mention.value)?.find(({ filter }) => filter.doc)?.filter.doc
        : undefined;
    const value = [...(doc ? [`${literal(doc)}\n`] : []), heading, ...lines].join('\n');
    return {
      range: toRange(mention),
      contents: [{ value, isTrusted: { enabledCommands: [OPEN_DECLARER] } }],
    };
  },
});

monaco.languages.registerCodeActionProvider(['json', 'yaml'], {
  provideCodeActions(model, range) {
    const tab = current(model);
    const here =
      tab?.checked?.check.diagnostics.filter(
        ({ line, endLine }) => line <= range.endLineNumber && range.startLineNumber <= endLine,
      ) ?? [];
    const actions = here.flatMap(({ fixes }) =>
      fixes.map((fix) => ({
        title: fix.title,
        kind: 'quickfix',
        isPreferred: fix.safe,
        command: { id: APPLY_FIX, title: fix.title, arguments: [tab, fix] },
      })),
    );
    return { actions, dispose: () => undefined };
  },
});

export const JUMP_ACTION: monaco.editor.IActionDescriptor = {
  id: 'storyscope.goToDeclarers',
  label: 'Go to Other Modules with This Action or Type',
  keybindings: [monaco.KeyCode.F12],
  contextMenuGroupId: 'navigation',
  run(codeEditor) {
    const model = codeEditor.getModel();
    const position = codeEditor.getPosition();
    const mention = model && position && mentionAt(model, position);
    if (!mention)
      return toasts.tell('Put the cursor on an action or a type to jump to the other modules that have it.');
    const files = new Map(othersNaming(mention, model).map(({ entry }) => [entry.file ?? '', entry.name]));
    const commands = [...files].map(([file, name]) => ({
      label: `${name} (${file})`,
      run: () => openFiles.openAtMention(file, mention.value),
    }));
    if (commands.length > 1)
      dialogs.show(SearchPalette, { commands, placeholder: `Modules with ${mention.value}` });
    else if (commands[0]) void actions.run({ id: 'open mention', ...commands[0] });
    else toasts.tell(`No other module has ${mention.value}.`);
  },
};
