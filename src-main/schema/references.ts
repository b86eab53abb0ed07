// Finds what a `$ref` means among a package's files. Nothing is ever fetched.
import { posix } from 'node:path';
import { getOrCreate } from '../common/collections.js';
import { getAt, parsePointer } from '../common/json/json-pointer.js';
import { didYouMean } from '../common/text/nearest.js';
import { quote } from '../common/text/words.js';
import type { JsonReading } from '../diagnostics/read-json.js';
import type { Path } from '../diagnostics/source.js';
import { isObject, type Json } from '../protocol/values.js';
import { mapSchemasIn, type SchemaDraft } from './keywords.js';

/** A package's files, by their paths within it. */
export interface PackageFiles {
  read(file: string): JsonReading | undefined;
  /** The package's JSON files, which are searched for an `$id`. */
  list(): string[];
}

/** A schema, with the file and path where it is written. */
export interface Place {
  file: string;
  path: Path;
  node: unknown;
  /** The base URI for the schema's references. */
  base: string;
  draft: SchemaDraft;
  /** Draft 7 ignores an `$id` beside `$ref`, so that reference starts from this base, which is the parent's. */
  outerBase?: string;
}

/** For each dynamic anchor, the outermost schema that has it among those that led here. */
export type DynamicScope = ReadonlyMap<string, Place>;

/** `file` is set if the problem is an error in that file, which is already reported there. */
export type ResolvedReference = Place | { problem: string; file?: string };

const PACKAGE = 'file:///package/';
/** `$recursiveAnchor` works as a dynamic anchor with no name, which is the fragment of `$recursiveRef: "#"`. */
const RECURSIVE_ANCHOR = '';

const uriOf = (file: string): string => PACKAGE + file.split('/').map(encodeURIComponent).join('/');

function resolveUri(reference: string, base: string): string | undefined {
  try {
    return new URL(reference, base).href;
  } catch {
    return undefined;
  }
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

const withoutFragment = (uri: string): string => uri.replace(/#.*/s, '');
const fragmentOf = (uri: string): string => decoded(/#(.*)/s.exec(uri)?.[1] ?? '');

function draftOf(metaSchema: string): SchemaDraft {
  if (/draft-0\d/.test(metaSchema)) return 7;
  return metaSchema.includes('/2019-09/') ? 2019 : 2020;
}

export class References {
  /** The files that are part of some type's schema. */
  readonly used = new Set<string>();
  private readonly byUri = new Map<string, Place>();
  private readonly byNode = new Map<unknown, Place>();
  /** By the base URI of their resource, and then by name. */
  private readonly dynamicAnchors = new Map<string, Map<string, Place>>();
  private readonly types = new Map<string, () => ResolvedReference>();
  private searched = false;

  constructor(private readonly files: PackageFiles) {}

  /** Registers an entry of `meta/entity_type`, and returns a function that finds its schema. */
  addType(name: string, schema: Json, file: string, path: Path): () => ResolvedReference {
    const inline =
      typeof schema === 'string'
        ? undefined
        : this.addResource(schema, file, path, `${PACKAGE}?${file}/${path[0]}`);
    const find = (): ResolvedReference => inline ?? this.inFile(schema as string);
    if (!this.types.has(name)) this.types.set(name, find);
    return find;
  }

  /** The place of a schema within another. */
  within(parent: Place, steps: Path, node: unknown): Place {
    return this.byNode.get(node) ?? { ...parent, path: [...parent.path, ...steps], node };
  }

  /** The scope within a schema. It is the same object unless the schema's resource adds an anchor. */
  enter(scope: DynamicScope, { base }: Place): DynamicScope {
    const added = [...(this.dynamicAnchors.get(base) ?? [])].filter(([name]) => !scope.has(name));
    return added.length === 0 ? scope : new Map([...scope, ...added]);
  }

  /** `scope` is given for a dynamic reference. */
  resolve(reference: string, from: Place, scope?: DynamicScope): ResolvedReference {
    if (from.outerBase !== undefined) {
      const found = this.resolve(reference, { ...from, base: from.outerBase, outerBase: undefined });
      // Many generators write `$id` beside `$ref` and mean it, so it still counts where nothing else is found.
      if (!('problem' in found) || found.file !== undefined) return found;
    }
    const address = withoutFragment(reference);
    const fragment = fragmentOf(reference);
    const resource = address === '' ? (this.byUri.get(from.base) ?? from) : this.resource(address, from);
    if ('problem' in resource) return resource;
    const isDynamic = this.dynamicAnchors.get(resource.base)?.has(fragment);
    return (isDynamic ? scope?.get(fragment) : undefined) ?? this.at(resource, fragment);
  }

  private inFile(written: string): ResolvedReference {
    const file = posix.normalize(withoutFragment(written).replaceAll('\\', '/'));
    if (/^[a-z][\w+.-]+:/i.test(file))
      return this.resolve(written, { file, path: [], node: null, base: PACKAGE, draft: 2020 });
    if (/^(?:\.\.(?:\/|$)|\/|[a-z]:)/i.test(file))
      return { problem: `${quote(written)} is outside the package.` };
    const found = this.load(file);
    if (found) return 'problem' in found ? found : this.at(found, fragmentOf(written));
    const hint = this.files.read(`meta/${file}`)
      ? ` Paths start at the package root: write "meta/${file}".`
      : didYouMean(file, this.files.list());
    return { problem: `The package has no file ${quote(file)}.${hint}` };
  }

  /** Looks an address up as an `$id`, then as a path relative to the file, then as a type of the package. */
  private resource(address: string, from: Place): ResolvedReference {
    const uris = [resolveUri(address, from.base), resolveUri(address, uriOf(from.file))].filter(
      (uri) => uri !== undefined,
    );
    const fileOf = (uri: string): string | undefined =>
      uri.startsWith(PACKAGE) ? decoded(uri.slice(PACKAGE.length)) : undefined;
    const [byId] = uris;
    const known = (): Place | undefined => this.byUri.get(byId ?? '');
    if (byId !== undefined && !known() && fileOf(byId) === undefined) this.search();
    let found: ResolvedReference | undefined = known();
    for (const file of uris.map(fileOf)) found ??= file === undefined ? undefined : this.load(file);
    found ??= this.types.get(address)?.();
    if (!found) {
      this.search();
      found = known();
    }
    if (found && !('problem' in found)) this.used.add(found.file);
    if (found) return found;
    if (/^[a-z][\w+.-]*:/i.test(address)) {
      const ids = [...this.byUri.keys()].filter((uri) => !uri.startsWith(PACKAGE));
      return {
        problem: `No schema in the package has the $id ${quote(address)}, and nothing is fetched.${didYouMean(address, ids)}`,
      };
    }
    const beside = this.files
      .list()
      .map((file) => posix.relative(`/${posix.dirname(from.file)}`, `/${file}`));
    const outside = uris.every((uri) => fileOf(uri) === undefined);
    return {
      problem: outside
        ? `${quote(address)} is outside the package.`
        : `The package has no file ${quote(address)}.${didYouMean(address, beside)}`,
    };
  }

  private at(resource: Place, fragment: string): ResolvedReference {
    if (fragment === '') return resource;
    const problem = `${resource.file} has no anchor ${quote(fragment)}.`;
    if (!fragment.startsWith('/')) return this.byUri.get(`${resource.base}#${fragment}`) ?? { problem };
    const isPointer = !/~(?![01])/.test(fragment) && fragment.split('/').length < 100;
    let { node, path } = resource;
    for (const step of isPointer ? parsePointer(fragment) : [fragment]) {
      const next = getAt(node as Json, [step]);
      if (next === undefined)
        return {
          problem: `${resource.file} has nothing at ${quote(`#${fragment}`)}.${didYouMean(step, isObject(node) ? Object.keys(node) : [])}`,
        };
      path = [...path, Array.isArray(node) ? Number(step) : step];
      node = next;
    }
    return this.byNode.get(node) ?? { ...resource, path, node };
  }

  private load(file: string, isUsed = true): ResolvedReference | undefined {
    const reading = this.files.read(file);
    if (!reading) return undefined;
    if (isUsed) this.used.add(file);
    if (reading.broken) return { problem: `${file} has errors.`, file };
    return this.byUri.get(uriOf(file)) ?? this.addResource(reading.document.value, file, [], uriOf(file));
  }

  private search(): void {
    if (this.searched) return;
    this.searched = true;
    for (const file of this.files.list())
      if (this.files.read(file)?.document.text.includes('$id')) this.load(file, false);
  }

  private addResource(node: unknown, file: string, path: Path, uri: string): Place {
    const place = this.register({ file, path, node, base: uri, draft: 2020 }, true);
    this.byUri.set(uri, place);
    return place;
  }

  private register(given: Place, isRoot = false): Place {
    const { node } = given;
    if (!isObject(node)) return given;
    const { $schema, $id, $anchor, $dynamicAnchor, $recursiveAnchor } = node;
    const id = typeof $id === 'string' ? resolveUri($id, given.base) : undefined;
    const draft = typeof $schema === 'string' ? draftOf($schema) : given.draft;
    const place: Place = {
      ...given,
      base: id === undefined ? given.base : withoutFragment(id),
      draft,
      outerBase: draft === 7 && id !== undefined && '$ref' in node ? given.base : undefined,
    };
    this.byNode.set(node, place);
    if (!this.byUri.has(place.base) && place.base !== given.base) this.byUri.set(place.base, place);
    // In draft 7, an anchor is written as an `$id`.
    for (const anchor of [$anchor, $dynamicAnchor, /#(.+)/s.exec(id ?? '')?.[1]])
      if (typeof anchor === 'string') this.byUri.set(`${place.base}#${anchor}`, place);
    const isResource = isRoot || place.base !== given.base;
    for (const anchor of [$dynamicAnchor, isResource && $recursiveAnchor === true && RECURSIVE_ANCHOR])
      if (typeof anchor === 'string')
        getOrCreate(this.dynamicAnchors, place.base, () => new Map<string, Place>()).set(anchor, place);
    for (const [keyword, value] of Object.entries(node))
      mapSchemasIn(keyword, value, (inner, steps) =>
        this.register({ ...place, path: [...place.path, keyword, ...steps], node: inner }),
      );
    return place;
  }
}
