import { realpathSync } from 'node:fs';
import { posix } from 'node:path';
import { joinPaths } from '../../common/join-paths.js';
import { diagnosticAtStart } from '../../diagnostics/diagnostic-list.js';
import { readJson, type JsonReading } from '../../diagnostics/read-json.js';
import { packageRoot } from '../../manifest/naming.js';
import { readPackageTypes, type PackageTypes } from '../../schema/package-types.js';
import type { PackageFiles } from '../../schema/references.js';
import type { TypesReading } from '../../schema/schema-file.js';
import type { DecodedText } from '../fs/encoding.js';
import { isWithin, toSlashes } from '../fs/paths.js';
import { readTextFile } from '../fs/text-file.js';
import { discover } from './discovery.js';

/** Limits memory: a package may hold many JSON files, and each file that is searched for an `$id` stays cached. */
const MOST_SEARCHED = 1000;

export type SchemaSource = JsonReading & { decoded: Pick<DecodedText, 'text' | 'fault'> };

/** The schema files of entity types. Any file can be a schema, so each is read when it is first asked for. */
export class SchemaFiles {
  /** Null marks a file that was asked for and does not exist. */
  private readonly files = new Map<string, SchemaSource | null>();
  private readonly listings = new Map<string, string[]>();
  private packages = new WeakMap<TypesReading, PackageTypes>();

  get(path: string): SchemaSource | undefined {
    return this.files.get(path) ?? undefined;
  }

  /** The types of one `meta/entity_type`. `unsaved` is used in place of its file. */
  typesOf(list: string, reading: TypesReading, unsaved?: [string, JsonReading]): PackageTypes {
    const root = packageRoot(list);
    const overlay = unsaved && isWithin(root, unsaved[0]) ? unsaved : undefined;
    const known = overlay ? undefined : this.packages.get(reading);
    if (known) return known;
    const files: PackageFiles = {
      read: (file) =>
        overlay?.[0] === `${root}/${file}` ? overlay[1] : this.read(root, joinPaths(root, file)),
      list: () => this.list(root).map((path) => posix.relative(root, path)),
    };
    const types = readPackageTypes(posix.relative(root, list), reading, files);
    if (!overlay) this.packages.set(reading, types);
    return types;
  }

  /** Forgets what has changed at or below a path, and returns those paths. */
  refresh(start: string): string[] {
    const changed = [...this.files].flatMap(([path, known]) => {
      const now = isWithin(start, path) ? readTextFile(path) : known?.decoded;
      return now?.text === known?.decoded.text && now?.fault?.message === known?.decoded.fault?.message
        ? []
        : [path];
    });
    for (const path of changed) this.files.delete(path);
    for (const [root, known] of this.listings) {
      if (!isWithin(root, start) && !isWithin(start, root)) continue;
      const scope = isWithin(root, start) ? start : root;
      const before = known.filter((path) => isWithin(scope, path));
      if (before.join('\0') !== jsonFilesIn(scope, root).join('\0') && this.listings.delete(root))
        changed.push(root);
    }
    if (changed.length > 0) this.packages = new WeakMap();
    return changed;
  }

  private read(root: string, path: string): SchemaSource | undefined {
    if (!isWithin(root, path) || path.includes('\0')) return undefined;
    if (!this.files.has(path)) {
      const read = readTextFile(path);
      const fault = diagnosticAtStart(
        'unreadable-file',
        'This link leads out of its package, and is not followed.',
      );
      const decoded = read && leadsOut(root, path) ? { text: '', fault } : read;
      this.files.set(path, decoded && { decoded, ...readJson(decoded.text, decoded.fault) });
    }
    return this.get(path);
  }

  private list(root: string): string[] {
    const paths = this.listings.get(root) ?? jsonFilesIn(root, root);
    this.listings.set(root, paths);
    return paths.slice(0, MOST_SEARCHED);
  }
}

function jsonFilesIn(start: string, root: string): string[] {
  return discover(start, root, (path) => /\.json$/i.test(path)).files.sort();
}

function leadsOut(root: string, path: string): boolean {
  try {
    return !isWithin(toSlashes(realpathSync.native(root)), toSlashes(realpathSync.native(path)));
  } catch {
    return false;
  }
}
