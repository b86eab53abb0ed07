import { posix } from 'node:path';
import { append, getOrCreate } from '../../common/collections.js';
import { quote } from '../../common/text/words.js';
import { inOrder } from '../../diagnostics/diagnostic-list.js';
import { Reporter } from '../../diagnostics/reporter.js';
import { LineMap } from '../../diagnostics/source.js';
import type { TypeSchemas } from '../../framework/resolving/type-checks.js';
import { packageRoot } from '../../manifest/naming.js';
import type { Diagnostic } from '../../protocol/schemas/modules.js';
import type { JsonObject } from '../../protocol/values.js';
import type { DefinedType } from '../../schema/package-types.js';
import type { TypesReading } from '../../schema/schema-file.js';
import { GitIgnores } from '../fs/ignore-rules.js';
import type { ParsedFiles, Source } from '../scan/parsed-files.js';

interface Definition extends DefinedType {
  /** The path of the `meta/entity_type` that lists the type. */
  list: string;
  reading: TypesReading;
}

/** The entity types of all packages. Each type applies in the whole workspace. */
export class EntityTypes {
  readonly schemas: TypeSchemas;
  /** For each `meta/entity_type`, and each schema file that it refers to. */
  readonly diagnostics = new Map<string, Diagnostic[]>();
  private readonly definitions = new Map<string, Definition>();
  /** The names in each list when it last had no errors. */
  private readonly working = new Map<string, string[]>();

  /** `sources` are in order of path. `earlier` tells which types a list had before it got errors. */
  constructor(
    sources: ReadonlyMap<string, Source>,
    private readonly disk: ParsedFiles,
    overlay: [string, Source] | undefined,
    private readonly relative: (path: string) => string,
    earlier?: EntityTypes,
  ) {
    const unsaved =
      overlay?.[1].kind === 'schema' ? ([overlay[0], overlay[1]] satisfies [string, unknown]) : undefined;
    const byName = new Map<string, Definition[]>();
    for (const [list, reading] of sources) {
      if (reading.kind !== 'types') continue;
      this.working.set(list, reading.names);
      const { types, diagnostics } = disk.schemaFiles.typesOf(list, reading, unsaved);
      for (const [file, found] of diagnostics) this.diagnostics.set(`${packageRoot(list)}/${file}`, found);
      for (const type of types) append(byName, type.name, { ...type, list, reading });
    }
    const reporters = new Map<string, Reporter>();
    const git = new GitIgnores(disk.root);
    for (const [name, all] of byName) {
      const first = (all.length > 1 ? all.find(({ list }) => !git.ignores(list)) : undefined) ?? all[0];
      if (!first) continue;
      this.definitions.set(name, first);
      if (all.length === 1 || !first.schema) continue;
      const { fingerprint } = first.schema;
      for (const { list, reading, index, schema } of all) {
        if (!schema || schema === first.schema || schema.fingerprint === fingerprint) continue;
        const reporter = getOrCreate(reporters, list, () => new Reporter(reading.document));
        const { line } = new LineMap(first.reading.document.text).range(
          first.reading.document.span([first.index, 'name'], 'value'),
        );
        const code = git.ignores(list) && !git.ignores(first.list) ? 'ignored-copy' : 'duplicate-type';
        reporter.atValue(
          code,
          [index, 'name'],
          `${relative(first.list)}:${line} defines ${quote(name)} differently, and that definition is used.`,
        );
      }
    }
    for (const [list, { diagnostics }] of reporters)
      this.diagnostics.set(list, inOrder([...(this.diagnostics.get(list) ?? []), ...diagnostics.list()]));
    for (const [list, reading] of sources)
      if (reading.kind === 'types' && reading.broken) this.addBroken(list, reading, earlier);
    this.schemas = new Map([...this.definitions].map(([name, { schema }]) => [name, schema ?? 'broken']));
  }

  /** The types of a list that has errors stay known, so that users are told that they are not checked. */
  private addBroken(list: string, reading: TypesReading, earlier: EntityTypes | undefined): void {
    const file = posix.relative(packageRoot(list), list);
    const before = earlier?.working.get(list) ?? [];
    this.working.set(list, before);
    for (const name of [...reading.names, ...before])
      if (!this.definitions.has(name))
        this.definitions.set(name, { name, index: 0, file, path: [], schema: undefined, list, reading });
  }

  /** A type's bundled schema. Undefined if the type has no schema, or the schema has errors. */
  schemaOf(name: string): JsonObject | undefined {
    return this.definitions.get(name)?.schema?.json;
  }

  /** Where a type's schema is written. */
  sourceOf(name: string): { file: string; line: number; column: number } | undefined {
    const definition = this.definitions.get(name);
    if (!definition) return undefined;
    const path = `${packageRoot(definition.list)}/${definition.file}`;
    const { document } =
      (path === definition.list ? undefined : this.disk.schemaFiles.get(path)) ?? definition.reading;
    const { line, column } = new LineMap(document.text).range(document.span(definition.path, 'key'));
    return { file: this.relative(path), line, column };
  }
}
