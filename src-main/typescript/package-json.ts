import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { PathConditionsMap } from 'resolve-pkg-maps';
import { firstLineOf, LoadError } from './load-error.js';

export interface PackageJson {
  path: string;
  type?: unknown;
  main?: unknown;
  imports?: PathConditionsMap;
}

const byFolder = new Map<string, PackageJson | undefined>();

function read(path: string): PackageJson {
  try {
    const { type, main, imports } = JSON.parse(
      readFileSync(path, 'utf8').replace(/^\ufeff/, ''),
    ) as PackageJson;
    return { path, type, main, imports };
  } catch (error) {
    throw new LoadError(firstLineOf(error), path);
  }
}

/** The package.json that Node applies to a file or folder: the nearest above it, up to a `node_modules`. */
export function packageJsonOf(file: string): PackageJson | undefined {
  const folder = dirname(file);
  if (folder === file || basename(folder) === 'node_modules') return undefined;
  if (!byFolder.has(folder)) {
    const path = join(folder, 'package.json');
    byFolder.set(folder, existsSync(path) ? read(path) : packageJsonOf(folder));
  }
  return byFolder.get(folder);
}
