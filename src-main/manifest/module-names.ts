import { append } from '../common/collections.js';
import { didYouMean } from '../common/text/nearest.js';
import { listOf, quote } from '../common/text/words.js';
import { shortNames } from './naming.js';

/** A `.cmx` with no module facet, which the settings do not name. */
export interface UnnamedComponent {
  url: string;
  /** Its path in the workspace. */
  file: string;
}

/** Turns what a person types, a URL or a short name, into the URL of one module. */
export class ModuleNames {
  private readonly urls: Set<string>;
  private table: Map<string, string[]> | undefined;

  constructor(
    urls: Iterable<string>,
    private readonly unnamed: readonly UnnamedComponent[] = [],
  ) {
    this.urls = new Set(urls);
  }

  urlOf(name: string): string | undefined {
    if (this.urls.has(name)) return name;
    const matches = this.byName().get(name.normalize());
    return matches?.length === 1 ? matches[0] : undefined;
  }

  /** The most convenient name that no other module has. */
  nameOf(url: string): string {
    const names = shortNames(url);
    return this.urls.has(url) ? (names.find((name) => this.urlOf(name) === url) ?? url) : (names[0] ?? url);
  }

  /** Why `urlOf` finds nothing. */
  explain(name: string): string {
    const matches = this.byName().get(name.normalize());
    if (matches) return `${quote(name)} is ambiguous: it could be ${listOf(matches.slice(0, 5), 'or')}.`;
    const known = name.includes('://') ? this.urls : [...this.urls].flatMap(shortNames);
    return `No module is named ${quote(name)}.${this.hintOfComponent(name) ?? didYouMean(name, known)}`;
  }

  private hintOfComponent(name: string): string | undefined {
    const wanted = name.normalize();
    const found = this.unnamed.find(({ url }) => [url.normalize(), ...shortNames(url)].includes(wanted));
    if (!found) return undefined;
    const all = new ModuleNames([...this.urls, ...this.unnamed.map(({ url }) => url)]);
    const key = JSON.stringify(all.nameOf(found.url));
    return ` ${found.file} exists, but has no module facet. To run it, name it in storyscope.json: "modules": { ${key}: { "binary": "main.js" } }, and for an agent also "agents": [${key}].`;
  }

  private byName(): Map<string, string[]> {
    if (this.table) return this.table;
    this.table = new Map();
    for (const url of this.urls) {
      for (const name of [...shortNames(url), url.normalize()]) append(this.table, name, url);
    }
    return this.table;
  }
}
