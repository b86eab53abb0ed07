import { quote } from '../../common/text/words.js';
import { diagnosticAtStart } from '../../diagnostics/diagnostic-list.js';
import { openInOwnEditor } from '../../launcher/own-editor.js';
import { SETTINGS_FILE } from '../../manifest/naming.js';
import { fileError, unauthorized } from '../../protocol/errors.js';
import { MAX_FILE_BYTES } from '../../protocol/limits.js';
import type { fileMethods } from '../../protocol/methods/files.js';
import type { FileCheck, FileKind } from '../../protocol/schemas/modules.js';
import { schemaForSchemas } from '../../schema/completion-schema.js';
import { planConversion } from '../../workspace/edit/convert-file.js';
import {
  hashOf,
  pathInWorkspace,
  readForEditing,
  saveUnlessChanged,
  toDiskFile,
} from '../../workspace/fs/editable-file.js';
import { scaffoldModule } from '../../workspace/scaffold/scaffold.js';
import { sourcePath } from '../../workspace/scan/source-files.js';
import { jsonSchemas, vocabularyOf } from '../../workspace/settings/json-schemas.js';
import type { Workspace } from '../../workspace/workspace.js';
import { locateSource, ownerOf, sourcesOf } from '../debugging/module-sources.js';
import type { MethodHandlers } from '../services.js';

/** A file that Storyscope reads, inside the workspace. */
export function editable(workspace: Workspace, file: string): { path: string; kind: FileKind; name: string } {
  const path = pathInWorkspace(workspace.root, file);
  const kind = workspace.kindOf(path);
  if (kind) return { path, kind, name: workspace.catalog.relative(path) };
  throw unauthorized(`${quote(file)} is not a file that Storyscope reads, so it does not open or save it.`);
}

/** The editor opens the files that Storyscope reads and the modules' sources, and no others. */
function openable(
  workspace: Workspace,
  file: string,
): { path: string; kind: FileCheck['kind']; name: string } {
  const path = sourcePath(workspace.root, file);
  return path === undefined || workspace.kindOf(path)
    ? editable(workspace, file)
    : { path, kind: 'source', name: workspace.catalog.relative(path) };
}

export const fileHandlers = {
  'file.list': (_params, { workspace: { catalog }, store }) => ({
    files: catalog.files
      .filter(({ kind, path }) => kind && !catalog.isAnnounced(path))
      .map(({ path }) => catalog.relative(path)),
    drafts: store.drafts.files(),
  }),

  'file.sources': ({ module }, { workspace }) => ({
    files: sourcesOf(workspace, module && workspace.index.require(module).url),
  }),

  'file.locate': ({ file, module }, { workspace }) => ({
    file: locateSource(workspace, file, module && workspace.index.named(module)?.url),
  }),

  'file.openInEditor': ({ file, line = 1, column = 1 }, { workspace }) =>
    openInOwnEditor(openable(workspace, file).path, line, column),

  'file.read': ({ file }, { workspace, store }) => {
    const { path, name } = openable(workspace, file);
    return { disk: toDiskFile(readForEditing(path)), draft: store.drafts.get(name) };
  },

  'file.check': async ({ file, text }, { workspace, relauncher }) => {
    const { path, kind } = openable(workspace, file);
    if (kind === 'source')
      return {
        kind,
        dialect: 'none',
        module: ownerOf(workspace, path),
        loadedBy: relauncher.loaded.modulesOf(path),
        diagnostics: [],
        mentions: [],
        convertible: false,
      };
    const fault =
      Buffer.byteLength(text) > MAX_FILE_BYTES
        ? diagnosticAtStart('file-too-large', 'The text is over the limit of 1 MiB.')
        : (workspace.sources.files.get(path) ?? workspace.catalog.sourceOf(path))?.decoded.fault;
    if (kind === 'scenario' && !fault) await workspace.readAhead(path, text);
    return workspace.check(path, kind, { text, fault });
  },

  'file.save': async ({ file, text, base, toUtf8 }, { workspace, store }) => {
    const { path, name } = openable(workspace, file);
    const outcome = saveUnlessChanged(path, text, base, toUtf8);
    if (outcome.saved && store.drafts.get(name)) store.drafts.drop(name);
    await workspace.refreshInBackground([path]);
    return outcome;
  },

  'file.keepDraft': ({ file, text, base }, { workspace, store, notifier }) => {
    const { name } = openable(workspace, file);
    if (text !== null) return store.drafts.keep(name, { text, base });
    store.drafts.drop(name);
    // The draft may have been another window's, which then sends it again.
    notifier.touch('files', name);
  },

  'file.schemas': (_params, { workspace }) => ({
    ...jsonSchemas(vocabularyOf(workspace.index)),
    schema: schemaForSchemas(),
  }),

  'manifest.convert': ({ file, apply: approved }, { workspace }) => {
    const { path } = editable(workspace, file);
    const { path: target, before, text, notes, apply } = planConversion(path, workspace.root);
    const { name } = editable(workspace, target);
    const hash = hashOf(before);
    if (approved !== undefined) {
      if (approved !== hash)
        throw fileError(`${quote(file)} has changed since the preview, so it was not converted.`);
      apply();
      workspace.refresh([path, target, `${workspace.root}/${SETTINGS_FILE}`]);
    }
    return { file: name, before, text, notes, hash };
  },

  'module.create': (params, { workspace }) => {
    const created = scaffoldModule(workspace.root, params);
    workspace.refresh([`${workspace.root}/${params.name}`, `${workspace.root}/${SETTINGS_FILE}`]);
    return created;
  },
} satisfies MethodHandlers<typeof fileMethods>;
