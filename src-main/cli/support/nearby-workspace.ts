import { existsSync, readdirSync } from 'node:fs';
import { join, relative } from 'node:path';
import { SETTINGS_FILE } from '../../manifest/naming.js';
import { enclosingWorkspace } from '../../workspace/root.js';
import { warn } from '../output/terminal.js';

/** Any folder can be a workspace, but one inside a workspace, or just above one, was probably named by mistake. */
export function warnOfNearbyWorkspace(root: string): void {
  const nearby =
    enclosingWorkspace(root) ??
    readdirSync(root)
      .map((name) => join(root, name))
      .find((folder) => existsSync(join(folder, SETTINGS_FILE)));
  if (nearby !== undefined && nearby !== root)
    warn(
      `warning: ${root} has no ${SETTINGS_FILE}, but ${nearby} has. If you meant that workspace, use --workspace ${relative('.', nearby) || '.'}`,
    );
}
