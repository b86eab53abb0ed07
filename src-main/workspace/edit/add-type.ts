import { existsSync } from 'node:fs';
import { posix } from 'node:path';
import { firstFreeName } from '../../common/text/names.js';
import { startOf } from '../../common/text/words.js';
import { setJsonValue } from '../../diagnostics/json-edits.js';
import { packageRoot } from '../../manifest/naming.js';
import { fileError } from '../../protocol/errors.js';
import type { JsonObject } from '../../protocol/values.js';
import { readTypesFile } from '../../schema/schema-file.js';
import { pathInWorkspace, readForEditing, writeTexts } from '../fs/editable-file.js';
import type { Workspace } from '../workspace.js';

const NEW_LIST = 'types/meta/entity_type.json';

/** Writes a schema to a file of its own, and lists it in the workspace's package of types. Returns the file. */
export function addType(workspace: Workspace, name: string, schema: JsonObject): string {
  const { root, catalog } = workspace;
  const moduleRoots = new Set(
    catalog.files.filter(({ url }) => url !== null).map(({ path }) => packageRoot(path)),
  );
  const existing = catalog.files.find(
    ({ kind, path }) => kind === 'types' && !moduleRoots.has(packageRoot(path)),
  );
  const list = existing?.path ?? pathInWorkspace(root, NEW_LIST);
  const current = readForEditing(list);
  const text = current?.text ?? '[]\n';
  const { broken, entries } = readTypesFile(text, current?.fault);
  if (broken || catalog.ignores(list))
    throw fileError(
      `${catalog.relative(list)} ${broken ? 'has errors' : 'is ignored by the settings'}, so no type was added to it.`,
    );

  const slug = name.replace(/^\w+:\/\//, '').replace(/[^\p{L}\p{N}.]+/gu, '-');
  const stem = startOf(slug.replace(/^[.-]+/, ''), 60) || 'type';
  const pathOf = (suffix: string): string => `${packageRoot(list)}/schemas/${stem}${suffix}.schema.json`;
  const path = firstFreeName(pathOf, '-', existsSync);
  const entry = { name, schema: posix.relative(packageRoot(list), path) };
  writeTexts([
    { path: pathInWorkspace(root, path), text: `${JSON.stringify(schema, null, 2)}\n` },
    { path: list, text: setJsonValue(text, [entries.length], entry), encoding: current?.encoding },
  ]);
  workspace.refresh([path, list]);
  return catalog.relative(path);
}
