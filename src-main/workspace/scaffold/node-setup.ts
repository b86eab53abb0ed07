import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { writeText } from '../fs/editable-file.js';
import { SdkCopy } from './sdk-copy.js';

const TSCONFIG_FILE = 'tsconfig.json';

/** These options accept the code that the loader can run. With no `include`, they cover the whole workspace. */
const TSCONFIG = {
  compilerOptions: {
    target: 'ES2022',
    lib: ['ES2022'],
    module: 'preserve',
    moduleResolution: 'bundler',
    moduleDetection: 'force',
    allowImportingTsExtensions: true,
    resolveJsonModule: true,
    isolatedModules: true,
    allowJs: true,
    strict: true,
    skipLibCheck: true,
    noEmit: true,
  },
};

/** A tsconfig above the workspace counts too, since a new tsconfig would hide its `paths` from the modules. */
function hasTsconfig(folder: string): boolean {
  const parent = dirname(folder);
  return existsSync(join(folder, TSCONFIG_FILE)) || (parent !== folder && hasTsconfig(parent));
}

/** Lets `tsc` and editors find the SDK before any host has run. Returns the user's files that it created. */
export function setUpForNode(root: string): string[] {
  try {
    new SdkCopy(root).provide();
  } catch {
    // The first launch tries again, and says why in that module's log.
  }
  if (hasTsconfig(root)) return [];
  writeText(join(root, TSCONFIG_FILE), `${JSON.stringify(TSCONFIG, null, 2)}\n`);
  return [TSCONFIG_FILE];
}
