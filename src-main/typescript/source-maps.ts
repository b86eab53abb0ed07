import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';

const REFERENCE = /^\/\/# sourceMappingURL=(\S+)\s*$(?![^]*\S)/m;

export function inlineMap(map: string): string {
  return `//# sourceMappingURL=data:application/json;base64,${Buffer.from(map).toString('base64')}\n`;
}

/**
 * Inlines the source map of compiled JavaScript, so that esbuild chains it. The map's sources become absolute
 * URLs, because the code runs from the cache.
 */
export function withOwnMap(file: string, text: string): string {
  const [comment, reference] = REFERENCE.exec(text) ?? [];
  if (comment === undefined || reference === undefined) return text;
  try {
    const encoded = /^data:.*;base64,(.*)/.exec(reference)?.[1];
    const url = new URL(encoded === undefined ? reference : '', pathToFileURL(file));
    const json = encoded === undefined ? readFileSync(url) : Buffer.from(encoded, 'base64');
    const { sourceRoot, ...map } = JSON.parse(json.toString()) as { sourceRoot?: string; sources: string[] };
    const root = sourceRoot ? sourceRoot.replace(/\/?$/, '/') : '';
    const sources = map.sources.map((source) => new URL(root + source, url).href);
    return text.slice(0, -comment.length) + inlineMap(JSON.stringify({ ...map, sources }));
  } catch {
    // As in Node, an unreadable source map is ignored.
    return text.slice(0, -comment.length);
  }
}
