import { setJsonValue } from '../../diagnostics/json-edits.js';
import { SETTINGS_FILE } from '../../manifest/naming.js';
import { fileError } from '../../protocol/errors.js';
import type { Json } from '../../protocol/values.js';
import { pathInWorkspace, readForEditing, writeText } from '../fs/editable-file.js';
import { readSettings, SETTINGS_VERSION, type Settings } from '../settings/settings.js';
import type { Workspace } from '../workspace.js';

export const NEW_SETTINGS = `{\n  "version": ${SETTINGS_VERSION}\n}\n`;

/** Reads `storyscope.json` for an edit that leaves its comments and layout as they are. It throws if the file has errors. */
export function openSettings(root: string): {
  settings: Settings;
  set(keys: string[], value: Json | undefined): string;
} {
  const path = pathInWorkspace(root, SETTINGS_FILE);
  const current = readForEditing(path);
  const text = current?.text ?? NEW_SETTINGS;
  const { settings, document } = readSettings(text, current?.fault);
  if (!settings) throw fileError(`${SETTINGS_FILE} has errors, so it was not changed. Fix it first.`);
  return {
    settings,
    set(keys, value) {
      if (value !== undefined || document.node(keys))
        writeText(path, setJsonValue(text, keys, value), current?.encoding);
      return path;
    },
  };
}

/** Sets or clears one value. */
export function editSettings(workspace: Workspace, keys: string[], value: Json | undefined): void {
  workspace.refresh([openSettings(workspace.root).set(keys, value)]);
}
