import { existsSync, rmSync } from 'node:fs';
import { convertToFacet, type Conversion } from '../../manifest/convert.js';
import { moduleUrl, SETTINGS_FILE } from '../../manifest/naming.js';
import { readManifest } from '../../manifest/read-manifest.js';
import { readForEditing, writeText } from '../fs/editable-file.js';
import { readTextFile } from '../fs/text-file.js';
import { fileError } from '../../protocol/errors.js';

export interface PlannedConversion extends Conversion {
  before: string;
  /** Writes the facet, and removes the old file if the path has changed. */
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
  if (moves && root !== null && readTextFile(`${root}/${SETTINGS_FILE}`)?.text.includes(moduleUrl(path))) {
    conversion.notes.push(`${SETTINGS_FILE} names the old URL; change it there too.`);
  }
  return {
    ...conversion,
    before: decoded.text,
    apply: () => {
      requireFreeTarget();
      writeText(conversion.path, conversion.text, decoded.encoding);
      if (moves) rmSync(path);
    },
  };
}
