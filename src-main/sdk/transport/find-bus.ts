import { readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { BUS_FILE, STATE_FOLDER, type BusAddress } from '../../protocol/bus-file.js';
import { isObject } from '../../protocol/values.js';

/** The bus of the workspace that holds `folder`, if a host has advertised one. */
export function findBus(folder: string): (BusAddress & { workspace: string; pid: unknown }) | undefined {
  const workspace = resolve(folder);
  try {
    const written: unknown = JSON.parse(readFileSync(join(workspace, STATE_FOLDER, BUS_FILE), 'utf8'));
    if (isObject(written) && typeof written.url === 'string' && typeof written.token === 'string') {
      return { url: written.url, token: written.token, workspace, pid: written.pid };
    }
  } catch {
    // No host here; one may own a folder further up.
  }
  return dirname(workspace) === workspace ? undefined : findBus(dirname(workspace));
}
