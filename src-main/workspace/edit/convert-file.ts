import { existsSync, rmSync } from 'node:fs';
import { convertToFacet, type Conversion } from '../../manifest/convert.js';
import { readManifest } from '../../manifest/read-manifest.js';
import { readForEditing, writeText } from '../fs/editable-file.js';
import { fileError } from '../../protocol/errors.js';
import { planRenamingInSettings, type Renaming } from './rename-in-settings.js';

export interface PlannedConversion extends Conversion {
  before: string;
  /** Writes the facet. If the path has changed, the settings follow it, and the old file is removed. */
  apply(): void;
}

/** Works out a manifest's conversion, and writes nothing. `root` is its workspace, if it has one. */
export function planConversion(path: string, root: string | null): PlannedConversion {
  const decoded = readForEditing(path);
  if (!decoded) throw fileError(`${path} does not exist.`);
  const conversion = convertToFacet(path, readManifest(path, decoded.text, decoded.fault));
  const moves = conversion.path !== path;
  const requireFreeTarget = (): void => {
    if (moves && existsSync(conversion.path))
      throw fileError(`This manifest cannot be converted: ${conversion.path} exists already.`);
  };
  requireFreeTarget();
  const planRenaming = (): Renaming | undefined =>
    moves && root !== null ? planRenamingInSettings(root, path, conversion.path) : undefined;
  const note = planRenaming()?.note;
  if (note) conversion.notes.push(note);
  return {
    ...conversion,
    before: decoded.text,
    apply: () => {
      requireFreeTarget();
      writeText(conversion.path, conversion.text, decoded.encoding);
      planRenaming()?.apply();
      if (moves) rmSync(path);
    },
  };
}
