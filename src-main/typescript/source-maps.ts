import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';

const REFERENCE = /^\/\/# sourceMappingURL=(\S+)\s*$(?![^]*\S)/m;

export function inlineMap(map: string): string {
  return `//# sourceMappingURL=data:application/json;base64,${Buffer.from(map).toString('base64')}\n`;
}

/**
 * Compiled JavaScript with its source map put inline, where esbuild carries it through, and with
 * sources that can be found from the cache.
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
    // As in Node, a map that cannot be read is no map.
    return text.slice(0, -comment.length);
  }
}
