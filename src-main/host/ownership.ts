import { join, resolve } from 'node:path';
import { newToken } from '../bus/tokens.js';
import { STATE_FOLDER } from '../protocol/bus-file.js';
import { StoryscopeError } from '../protocol/errors.js';
import { findBus } from '../sdk/find-bus.js';
import { lockFile } from '../store/file-lock.js';
import { StateFolder } from '../workspace/state-folder.js';
import { plainly } from '../workspace/text-file.js';

export interface Ownership {
  folder: StateFolder;
  token: string;
  release(): void;
}

/** Makes this process the one host of a workspace, or says who is. */
export function takeOwnership(root: string, stateFolder = join(root, STATE_FOLDER)): Ownership {
  const folder = new StateFolder(resolve(stateFolder));
  let release: (() => void) | null = null;
  try {
    folder.create();
    release = lockFile(folder.lock);
    if (release) return { folder, token: folder.token(newToken), release };
  } catch (error) {
    release?.();
    throw new StoryscopeError(
      'STORAGE_FAILED',
      `Storyscope keeps its stories in ${folder.path}, and cannot write there: ${plainly(error)}. Make the workspace writable, or open a copy of it.`,
    );
  }
  const address = findBus(root)?.url.replace('ws://', '');
  throw new StoryscopeError(
    'WORKSPACE_IN_USE',
    `Another Storyscope${address ? `, at ${address},` : ''} already has ${root} open. Use that one, or close it first.`,
  );
}
