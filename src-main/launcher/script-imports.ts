// Node has no call that lists the ES modules that a process has loaded, so the imports are read from the sources.
import { createRequire } from 'node:module';
import { dirname, isAbsolute, resolve } from 'node:path';
import { toSlashes } from '../workspace/fs/paths.js';
import { readTextFile } from '../workspace/fs/text-file.js';

const SCRIPT = /\.[cm]?[jt]sx?$/i;
const IMPORT = /\b(?:from|import|require)\s*(?:\(\s*)?(['"`])([^'"`\n]+)\1/g;

/** The files that an import may mean. A path that does not resolve counts too: its file may be made later. */
function targetsOf(specifier: string, importer: string): string[] {
  try {
    const found = createRequire(importer).resolve(specifier);
    return isAbsolute(found) ? [found] : [];
  } catch {
    if (!specifier.startsWith('.')) return [];
    const path = resolve(dirname(importer), specifier);
    return [path, path.replace(/(?:\.([cm]?)js)?$/, '.$1ts')];
  }
}

/** The scripts among `entries`, and all that they import by a literal name, outside `node_modules`. */
export function importedBy(entries: string[]): Set<string> {
  const files = new Set(entries.filter((path) => SCRIPT.test(path)));
  for (const file of files) {
    const text = SCRIPT.test(file) ? (readTextFile(file)?.text ?? '') : '';
    for (const [, , specifier = ''] of text.matchAll(IMPORT))
      for (const target of targetsOf(specifier, file).map(toSlashes))
        if (!target.includes('/node_modules/')) files.add(target);
  }
  return files;
}
