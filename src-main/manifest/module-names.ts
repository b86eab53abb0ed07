import { append } from '../common/collections.js';
import { didYouMean } from '../common/text/nearest.js';
import { listOf, quote } from '../common/text/words.js';
import { shortNames } from './naming.js';

/** Turns what a person types, a URL or a short name, into the URL of one module. */
export class ModuleNames {
  private readonly urls: Set<string>;
  private table: Map<string, string[]> | undefined;

  constructor(urls: Iterable<string>) {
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
    return `No module is named ${quote(name)}.${didYouMean(name, name.includes('://') ? this.urls : [...this.urls].flatMap(shortNames))}`;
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
