import { cpSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { root } from './run.js';

/** The packages whose types the SDK's refer to, and which of their files hold those. */
const PACKAGES = {
  zod: /^(?:index|v4\/.*)\.d\.cts$/,
  '@types/node': /\.d\.ts$/,
  'undici-types': /\.d\.ts$/,
};

/** Makes the SDK's types whole in a workspace where nothing is installed, Node's globals included. */
export function borrowTypes() {
  for (const [name, wanted] of Object.entries(PACKAGES)) {
    const from = join(root, 'node_modules', name);
    // Not named node_modules, which npm and electron-builder would leave out.
    cpSync(from, join(root, 'out', 'types', 'borrowed', name), {
      recursive: true,
      filter: (path) => {
        const file = path.slice(from.length + 1).replaceAll('\\', '/');
        if (statSync(path).isDirectory()) return name !== 'zod' || /^(?:$|v4(?:$|\/))/.test(file);
        return wanted.test(file) || file === 'package.json' || basename(file) === 'LICENSE';
      },
    });
  }
  const index = join(root, 'out', 'types', 'sdk', 'index.d.ts');
  writeFileSync(index, `/// <reference types="node" />\n${readFileSync(index, 'utf8')}`);
}
