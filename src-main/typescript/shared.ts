// What the loader, in a module's process, and the host agree on.
import { createHash } from 'node:crypto';
import { join } from 'node:path';

export const TYPESCRIPT_FILE = /\.(?:[cm]?ts|tsx)$/i;
export const DECLARATION_FILE = /\.d\.[cm]?ts$/i;

/** The name of the error that the loader prints for a file that it cannot load. */
export const LOAD_ERROR = 'TypeScriptLoadError';

/** The host writes this beside the loader. */
export const TOOLCHAIN_FILE = 'toolchain.json';

export interface Toolchain {
  /** The path of esbuild's main file. */
  esbuild: string;
  /** Changes whenever the same source could be transformed differently. */
  version: string;
}

export function digest(...parts: string[]): string {
  return createHash('sha256').update(parts.join('\0')).digest('hex').slice(0, 24);
}

export function cacheFolder(loaderFolder: string): string {
  return join(loaderFolder, 'cache');
}

/** Lists, as JSON, the files that an entry imported or looked for when it last ran. */
export function inputsFile(loaderFolder: string, entry: string): string {
  return join(cacheFolder(loaderFolder), `${digest(entry)}.inputs.json`);
}
