import { setJsonValue } from '../../diagnostics/json-edits.js';
import { SETTINGS_FILE } from '../../manifest/naming.js';
import { fileError } from '../../protocol/errors.js';
import type { Json } from '../../protocol/values.js';
import { pathInWorkspace, readForEditing, writeText } from '../fs/editable-file.js';
import { readSettings, SETTINGS_VERSION } from '../settings/settings.js';
import type { Workspace } from '../workspace.js';

export const NEW_SETTINGS = `{\n  "version": ${SETTINGS_VERSION}\n}\n`;

/** Sets or clears one value in `storyscope.json`, leaving its comments and layout as they are. */
export function editSettings(workspace: Workspace, keys: string[], value: Json | undefined): void {
  const path = pathInWorkspace(workspace.root, SETTINGS_FILE);
  const current = readForEditing(path);
  const text = current?.text ?? NEW_SETTINGS;
  const { settings, document } = readSettings(text, current?.fault);
  if (!settings) throw fileError(`${SETTINGS_FILE} has errors, so it was not changed. Fix it first.`);
  if (value === undefined && !document.node(keys)) return;
  writeText(path, setJsonValue(text, keys, value), current?.encoding);
  workspace.refresh([path]);
}
