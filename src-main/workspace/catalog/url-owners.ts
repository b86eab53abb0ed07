import { append } from '../../common/collections.js';
import { joinPaths } from '../../common/join-paths.js';
import { hasErrors } from '../../diagnostics/diagnostic-list.js';
import { moduleUrl } from '../../manifest/naming.js';
import { GitIgnores } from '../fs/ignore-rules.js';
import type { Source } from '../scan/parsed-files.js';

type Manifest = Extract<Source, { kind: 'manifest' }>;

/** Gives each manifest its URL, and chooses one manifest where several have the same URL. */
export class UrlOwners {
  /** The manifest that is indexed under each URL. */
  readonly byUrl = new Map<string, string>();
  /** Maps each manifest that git ignores to the manifest with the same URL that git does not ignore. */
  readonly copies = new Map<string, string>();
  private readonly names: Map<string, string>;

  /** `sources` are in order of path. `packages` names package folders, relative to `root`. */
  constructor(sources: ReadonlyMap<string, Source>, root: string | null, packages: Record<string, string>) {
    this.names = new Map(
      Object.entries(packages).map(([folder, name]) => [packageFolder(root ?? '', folder), name]),
    );
    const claims = new Map<string, [string, Manifest][]>();
    for (const [path, source] of sources) {
      // A broken manifest still claims its URL. Otherwise a typo in it would let a stale copy run.
      if (source.kind === 'manifest' && (source.declaration || hasErrors(source.diagnostics)))
        append(claims, this.urlOf(path, source), [path, source]);
    }
    const git = new GitIgnores(root);
    for (const [url, all] of claims) {
      const originals = all.length === 1 ? all : all.filter(([path]) => !git.ignores(path));
      const [owner] =
        (originals.length > 0 ? originals : all).find(([, { declaration }]) => declaration) ?? [];
      if (owner !== undefined) this.byUrl.set(url, owner);
      const original = originals[0]?.[0];
      if (original === undefined || originals.length === all.length) continue;
      for (const claim of all) if (!originals.includes(claim)) this.copies.set(claim[0], owner ?? original);
    }
  }

  urlOf(path: string, { url, root }: Manifest): string {
    const name = this.names.get(root.normalize());
    return name === undefined ? url : moduleUrl(path, name);
  }
}

/** The absolute form of a key of the `packages` setting, with its accents composed. */
export function packageFolder(root: string, written: string): string {
  return joinPaths(root, written.replaceAll('\\', '/')).normalize();
}
