import { getOrCreate } from '../common/collections.js';
import { inOrder } from '../diagnostics/diagnostic-list.js';
import { Reporter } from '../diagnostics/reporter.js';
import type { Path } from '../diagnostics/source.js';
import type { Diagnostic } from '../protocol/schemas/modules.js';
import { Bundle, MAX_SUBSCHEMAS, type Report } from './bundle.js';
import { References, type PackageFiles, type Place } from './references.js';
import type { TypesReading } from './schema-file.js';
import { TypeSchema } from './type-schema.js';

/** Many types may share one large schema, and each is bundled by itself. */
const MAX_PACKAGE_SUBSCHEMAS = 40 * MAX_SUBSCHEMAS;

export interface DefinedType {
  name: string;
  /** The type's index in `meta/entity_type`. */
  index: number;
  /** Where its schema is written, within the package. */
  file: string;
  path: Path;
  /** Undefined if its schema has errors. */
  schema: TypeSchema | undefined;
}

export interface PackageTypes {
  types: DefinedType[];
  /** For `meta/entity_type` and each schema file that it refers to, by path within the package. */
  diagnostics: Map<string, Diagnostic[]>;
}

/** Reads all the schemas that one `meta/entity_type` lists. `list` is that file's path within its package. */
export function readPackageTypes(list: string, reading: TypesReading, files: PackageFiles): PackageTypes {
  const readingOf = (file: string): ReturnType<PackageFiles['read']> =>
    file === list ? reading : files.read(file);
  const reporters = new Map<string, Reporter>();
  const reported = new Set<string>();
  const report: Report = (code, file, path, message) => {
    const key = JSON.stringify([code, file, path]);
    const document = readingOf(file)?.document;
    if (reported.has(key) || !document) return;
    reported.add(key);
    const reporter = getOrCreate(reporters, file, () => new Reporter(document));
    if (code === 'ignored-keyword' || code === 'schema-too-large') reporter.atKey(code, path, message);
    else reporter.atValue(code, path, message);
  };

  const references = new References(files);
  const finders = reading.entries.map(({ name, schema }, index) =>
    references.addType(name, schema, list, [index, 'schema']),
  );
  const checked = new Set<unknown>();
  let size = 0;
  const bundle = (root: Place): TypeSchema | undefined => {
    const { schema, size: own } = new Bundle(root, references, report);
    size += own;
    if (!checked.has(root.node)) size += new Bundle(root, references, report, true).size;
    checked.add(root.node);
    return schema && new TypeSchema(schema);
  };

  const types = reading.entries.map(({ name }, index): DefinedType => {
    const unusable = { name, index, file: list, path: [index, 'schema'], schema: undefined };
    const found = finders[index]?.() ?? { problem: '' };
    if ('problem' in found) {
      if (found.file === undefined) report('dangling-ref', list, unusable.path, found.problem);
      return found.file === undefined ? unusable : { ...unusable, file: found.file, path: [] };
    }
    if (size <= MAX_PACKAGE_SUBSCHEMAS)
      return { name, index, file: found.file, path: found.path, schema: bundle(found) };
    const message = `The package's schemas have over ${MAX_PACKAGE_SUBSCHEMAS} parts in all.`;
    report('schema-too-large', list, unusable.path, message);
    return unusable;
  });

  const diagnostics = [...new Set([list, ...references.used])].map((file): [string, Diagnostic[]] => [
    file,
    inOrder([...(readingOf(file)?.diagnostics ?? []), ...(reporters.get(file)?.diagnostics.list() ?? [])]),
  ]);
  return { types, diagnostics: new Map(diagnostics) };
}
