import { lstatSync, readFileSync, statSync } from 'node:fs';
import { hasErrors } from '../../diagnostics/diagnostic-list.js';
import { fileError } from '../../protocol/errors.js';
import { declarationsOf, DECLARATIONS_MARK, typesIn, type Declarable } from '../../schema/declarations.js';
import { writeFile } from '../../disk/write-file.js';
import { reasonOf } from '../fs/paths.js';
import type { Catalog, CatalogFile } from './catalog.js';

export const DECLARATIONS_FILE = 'storyscope-types.d.ts';

/** The files whose errors would leave something out of the declarations. */
export function filesWithErrors(catalog: Catalog): CatalogFile[] {
  return catalog.files.filter(
    ({ path, kind, diagnostics }) =>
      kind !== undefined && kind !== 'scenario' && !catalog.isAnnounced(path) && hasErrors(diagnostics),
  );
}

/** The declarations describe only files on disk, and leave out manifests that attached processes announce. */
export function declare(catalog: Catalog): { text: string; modules: number; types: number } {
  const declarable: Declarable = {
    modules: catalog.files.flatMap(({ path, module }) =>
      module && !catalog.isAnnounced(path) ? module : [],
    ),
    schemas: new Map([...catalog.types.schemas.keys()].map((name) => [name, catalog.types.schemaOf(name)])),
    lenient: catalog.settings.matching === 'lenient',
  };
  return {
    text: declarationsOf(declarable),
    modules: declarable.modules.length,
    types: typesIn(declarable).length,
  };
}

/** `foreign` is a file of that name which Storyscope did not write. */
export type DeclarationsOnDisk = { state: 'missing' | 'foreign' } | { state: 'ours'; text: string };

/** A workspace's `storyscope-types.d.ts`. Unlike the files that users write, it may be of any size. */
export class DeclarationsFile {
  readonly path: string;

  constructor(root: string) {
    this.path = `${root}/${DECLARATIONS_FILE}`;
  }

  covers(path: string): boolean {
    return path === this.path;
  }

  /** The text is without the byte order mark and CRLF that a checkout may have given it. */
  read(): DeclarationsOnDisk {
    try {
      if (!lstatSync(this.path, { throwIfNoEntry: false })) return { state: 'missing' };
      if (!statSync(this.path, { throwIfNoEntry: false })?.isFile()) return { state: 'foreign' };
      const text = new TextDecoder().decode(readFileSync(this.path)).replaceAll('\r\n', '\n');
      return text.startsWith(DECLARATIONS_MARK) ? { state: 'ours', text } : { state: 'foreign' };
    } catch (error) {
      throw fileError(`${this.path} cannot be read: ${reasonOf(error)}.`);
    }
  }

  write(text: string): void {
    try {
      writeFile(this.path, text);
    } catch (error) {
      throw fileError(`${this.path} was not written: ${reasonOf(error)}.`);
    }
  }
}
