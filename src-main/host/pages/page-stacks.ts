// Turns the places in a page's stacks into places in its sources, through their source maps.
import { existsSync, readdirSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { posix } from 'node:path';
import { AnyMap, originalPositionFor, type TraceMap } from '@jridgewell/trace-mapping';
import { getOrCreate } from '../../common/collections.js';
import { joinPaths } from '../../common/join-paths.js';
import { after } from '../../timing/clock.js';
import { fetchText } from './dev-server.js';
import { fileAt, pathFor } from './page-files.js';
import type { PageSites, Site } from './page-sites.js';

const PLACE = /(http:\/\/[0-9a-f]{32}\.localhost(?::\d+)?\/[^\s()]*?):(\d{1,9}):(\d{1,9})/g;
const MAP_REFERENCE = /\/\/# sourceMappingURL=(\S+)\s*$/;
/** A file may be saved at any time, so a script is kept only for a burst of errors. */
const KEPT_MS = 2000;

const FRAMEWORK_FILE = /(?:node_modules\/(?:\.vite\/deps\/)?@?|^https?:.*[/@])(?:vue|p?react)\b/;
const FRAMEWORK_COPY = /\/(?:vue|react-dom)[.-][\w.-]*(?:global|esm|prod|min|development)[\w.-]*\.m?js:/;
/** How the minified functions of Vue and React begin that log an error which they have caught. */
const FRAMEWORK_LOGGER = /function ?[\w$]*\(([\w$]+)(?:,[^()]*)?\)\{(?:if\([\w$]+\)throw \1;)?console\.$/;

interface Script {
  text: string;
  /** Its file, as far as that can be told. */
  path: string;
  map?: TraceMap;
  /** The folder that the map's sources are named from. */
  base: string;
}

/** Nothing says which folder a development server serves, so the package and its folders are tried. */
function fileBehindServer({ root, folder }: Site, pathname: string): string {
  const asked = decodeURIComponent(pathname);
  if (asked.startsWith('/@fs/')) return asked.replace(/^\/@fs(?:\/(?=[a-z]:))?/i, '');
  const folders = [root, folder, ...readdirSync(root).map((name) => joinPaths(root, name))];
  const paths = folders.map((one) => joinPaths(one, asked, asked.endsWith('/') ? 'index.html' : ''));
  return paths.find(existsSync) ?? joinPaths(root, asked);
}

async function readScript(site: Site, url: URL): Promise<Script> {
  const { server } = site;
  const pathOf = ({ pathname }: URL): string =>
    server ? fileBehindServer(site, pathname) : (fileAt(site, pathFor(site, pathname) ?? '') ?? site.page);
  const textOf = (one: URL): Promise<string> =>
    server ? fetchText(new URL(one.pathname + one.search, server.origin)) : readFile(pathOf(one), 'utf8');
  const path = pathOf(url);
  const script: Script = { text: '', path, base: posix.dirname(path) };
  try {
    script.text = await textOf(url);
    const reference = MAP_REFERENCE.exec(script.text.slice(script.text.lastIndexOf('//# ')))?.[1];
    if (reference === undefined) return script;
    const encoded = /^data:.*;base64,(.*)/.exec(reference)?.[1];
    if (encoded !== undefined)
      return { ...script, map: new AnyMap(Buffer.from(encoded, 'base64').toString()) };
    const mapUrl = new URL(reference, url);
    return { ...script, map: new AnyMap(await textOf(mapUrl)), base: posix.dirname(pathOf(mapUrl)) };
  } catch {
    // Without its map, the place in the script itself is the best there is.
    return script;
  }
}

function sourcePathOf({ root }: Site, { base }: Script, source: string): string {
  const [path = ''] = source.split('?');
  const withinProject = /^webpack:\/\/[^/]*\/(.*)/.exec(path)?.[1];
  if (withinProject !== undefined) return joinPaths(root, withinProject);
  return /^(?:[a-z]:)?\//i.test(path) ? path : joinPaths(base, path);
}

export class PageStacks {
  private readonly scripts = new Map<string, Promise<Script>>();

  constructor(private readonly sites: PageSites) {}

  /** `shown` writes an absolute path as it should stand in the text. */
  async withSources(text: string, shown = (path: string): string => path): Promise<string> {
    const places = new Map<string, string>();
    for (const [written, url = '', line, column] of text.matchAll(PLACE)) {
      const place = await this.placeOf(url, Number(line), Number(column));
      if (place) places.set(written, `${shown(place.path)}:${place.line}:${place.column}`);
    }
    return this.sites.withPaths(text.replace(PLACE, (written) => places.get(written) ?? written));
  }

  /** Whether a line of a stack is in the code with which Vue or React logs an error that it has caught. */
  async isInFramework(frame: string): Promise<boolean> {
    const [[, url = '', line = 0, column = 0] = []] = frame.matchAll(PLACE);
    const place = await this.placeOf(url, Number(line), Number(column));
    const file = place ? `${place.path}:` : (/https?:\S+/.exec(frame)?.[0] ?? '');
    if (FRAMEWORK_FILE.test(file) || FRAMEWORK_COPY.test(file)) return true;
    if (!place || place.script.map) return false;
    const { text } = place.script;
    const before = text.split('\n')[Number(line) - 1]?.slice(0, Number(column) - 1) ?? '';
    return /__VUE__|__reactFiber/.test(text) && FRAMEWORK_LOGGER.test(before.slice(-200));
  }

  private async placeOf(
    url: string,
    line: number,
    column: number,
  ): Promise<{ path: string; line: number; column: number; script: Script } | undefined> {
    const site = this.sites.siteAt(url);
    if (!site || line < 1 || url.includes('/storyscope/')) return undefined;
    const script = await getOrCreate(this.scripts, url, async () => {
      after(KEPT_MS, () => this.scripts.delete(url), { ref: false });
      return readScript(site, new URL(url));
    }).catch(() => undefined);
    if (!script) return undefined;
    const found = script.map && originalPositionFor(script.map, { line, column: Math.max(0, column - 1) });
    if (!found?.source) return { path: script.path, line, column, script };
    return {
      path: sourcePathOf(site, script, found.source),
      line: found.line,
      column: found.column + 1,
      script,
    };
  }
}
