import { createHmac, randomUUID } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { join, posix } from 'node:path';
import type { Duplex } from 'node:stream';
import type { PageHosts } from '../../bus/server.js';
import { Emitter } from '../../common/emitter.js';
import { STORAGE_PATH } from '../../common/pages/names.js';
import { CONSOLE_PROFILE, type ProfileKey } from '../../framework/host-interfaces.js';
import type { StateFolder } from '../../workspace/fs/state-folder.js';
import { joinPaths } from '../../common/join-paths.js';
import { installation } from '../../installation/installation.js';
import { packageRoot } from '../../manifest/naming.js';
import { messageOf } from '../../protocol/errors.js';
import type { Result } from '../../protocol/methods/index.js';
import { isWithin } from '../../workspace/fs/paths.js';
import { binaryPath } from '../../workspace/scan/executable.js';
import type { Workspace } from '../../workspace/workspace.js';
import { probe, proxy, proxySocket } from './dev-server.js';
import { fileAt, pathFor, sendFile, type PageFolder } from './page-files.js';
import { BRIDGE_PATH, PAGE_HEADERS, refuse, refuseNavigation } from './page-response.js';
import { serveStorage } from './page-storage.js';

/** Any port, as for the console, since a tunnel may map ours to another. */
const PAGE_HOST = /^([0-9a-f]{32})\.localhost(?::\d{1,5})?$/;
const PAGE_ORIGINS = /http:\/\/([0-9a-f]{32})\.localhost(?::\d+)?/g;
const OWN_FILES = new Map([
  ['/storyscope/page.js', 'page.mjs'],
  [BRIDGE_PATH, 'page-bridge.js'],
]);
const MOST_REMEMBERED_FILES = 5000;

export interface Site extends PageFolder {
  module: string;
  profile: number;
  /** The HTML file that it was first opened for. */
  page: string;
  version: number;
  /** Its development server, if that answered when the page was last opened. */
  server?: URL;
  storage: string;
  /** The files that the page has requested, even missing ones. Only a change to one of them reloads the page. */
  asked: Set<string>;
}

/**
 * Serves each folder of pages from an origin of its own, `http://<secret>.localhost`, on the bus's port.
 * Browsers take each for a separate site, with its own storage, cookies and process.
 */
export class PageSites implements PageHosts {
  /** Emitted with the origins whose storage no page will use again. */
  readonly abandoned = new Emitter<string[]>();
  private readonly sites = new Map<string, Site>();
  private readonly sockets = new Set<Duplex>();

  constructor(
    private readonly workspace: Workspace,
    private readonly secret: string,
    private readonly stateFolder: StateFolder,
    private readonly busUrl: () => string,
  ) {}

  async open(
    module: string,
    src: string,
    attempt: number,
    { id: profile, kind }: ProfileKey,
  ): Promise<Result<'page.open'>> {
    const { catalog, index } = this.workspace;
    const manifest = catalog.manifestOf(module);
    if (manifest === undefined || catalog.isAnnounced(manifest))
      return {
        url: null,
        problem: `This workspace has no package of ${index.nameOf(module)} to take ${src} from.`,
        version: 0,
        proxied: false,
      };
    const root = packageRoot(manifest);
    const path = joinPaths(root, src);
    const storage = kind === 'console' ? this.stateFolder.pagesKey : `profile ${profile}`;
    const name = createHmac('sha256', this.secret)
      .update(JSON.stringify([module, posix.dirname(path), attempt]) + storage)
      .digest('hex')
      .slice(0, 32);
    const site = this.sites.get(name) ?? {
      module,
      profile,
      page: path,
      root,
      folder: posix.dirname(path),
      version: 0,
      storage: '{}',
      asked: new Set(),
    };
    this.sites.set(name, site);
    site.asked.add(path);

    const { pageServer } = catalog.settingsOf(module);
    const wanted = pageServer === undefined ? undefined : new URL(pageServer);
    const { port } = new URL(this.busUrl());
    // A router knows the page as "/".
    const file = posix.basename(path) === 'index.html' ? '' : encodeURIComponent(posix.basename(path));
    const pathAt = (server?: URL): string => (server?.pathname ?? '/').replace(/\/?$/, '/') + file;
    const isOwnPort = wanted?.port === port;
    const refusal = wanted && !isOwnPort ? await probe(new URL(pathAt(wanted), wanted.origin)) : null;
    const server = refusal === null && !isOwnPort ? wanted : undefined;
    if (site.server?.href !== server?.href) site.version++;
    site.server = server;

    let problem: string | null = null;
    if (isOwnPort) problem = `"pageServer" names Storyscope's own port, ${port}.`;
    else if (!server && !fileAt(site, path))
      problem =
        refusal === null
          ? `${catalog.relative(path)} does not exist, or is a link that leads out of its folder.`
          : `${refusal} Start it, or build ${catalog.relative(path)}, which does not exist.`;
    return {
      url: problem === null ? `http://${name}.localhost:${port}${pathAt(server)}` : null,
      problem,
      note:
        refusal !== null && !problem ? `${refusal} ${catalog.relative(path)} is used instead.` : undefined,
      version: site.version,
      proxied: wanted !== undefined,
    };
  }

  /** Browsers keep storage by origin, so new origins have none. */
  resetConsoleStorage(): void {
    this.stateFolder.pagesKey = randomUUID();
    this.forget(CONSOLE_PROFILE);
  }

  forget({ id }: ProfileKey): void {
    const names = [...this.sites].filter(([, { profile }]) => profile === id).map(([name]) => name);
    if (names.length === 0) return;
    for (const name of names) this.sites.delete(name);
    const { port } = new URL(this.busUrl());
    this.abandoned.emit(names.map((name) => `http://${name}.localhost:${port}`));
  }

  /** Whether any page has to be loaded again. A development server reloads its pages itself. */
  filesChanged(paths: string[]): boolean {
    const stale = [...this.sites.values()].filter(
      (site) => !site.server && paths.some((path) => site.asked.has(path) || isWithin(path, site.folder)),
    );
    for (const site of stale) site.version++;
    return stale.length > 0;
  }

  /** Whether a file is a page's, and so not the code of its module's process. */
  holds(path: string): boolean {
    return [...this.sites.values()].some(({ module, root, folder }) => {
      const binary = binaryPath(root, this.workspace.index.get(module)?.binary ?? '.');
      return isWithin(folder, path) && !isWithin(folder, binary);
    });
  }

  /** Text with each page's origin replaced by its folder, so that a stack names files. */
  withPaths(text: string): string {
    return text.replace(PAGE_ORIGINS, (_, name: string) => {
      const site = this.sites.get(name);
      return (site && this.workspace.catalog.relative(site.folder)) || '.';
    });
  }

  siteAt(url: string): Site | undefined {
    const [[, name = ''] = []] = url.matchAll(PAGE_ORIGINS);
    return this.sites.get(name);
  }

  claims({ headers }: IncomingMessage): boolean {
    return PAGE_HOST.test(headers.host ?? '');
  }

  answer(request: IncomingMessage, response: ServerResponse): void {
    const site = this.siteFor(request);
    if (!site) return refuse(response, 403, 'No page is served here, or not to that origin.');
    this.serve(site, request, response).catch((error: unknown) =>
      response.headersSent
        ? response.destroy()
        : refuse(response, 502, `The page cannot be served: ${messageOf(error)}`),
    );
  }

  upgrade(request: IncomingMessage, socket: Duplex, head: Buffer): void {
    const server = this.siteFor(request)?.server;
    if (!server) return void socket.destroy();
    this.sockets.add(socket.once('close', () => this.sockets.delete(socket)));
    proxySocket(server, request, socket, head);
  }

  close(): void {
    for (const socket of this.sockets) socket.destroy();
  }

  private async serve(site: Site, request: IncomingMessage, response: ServerResponse): Promise<void> {
    const [pathname = '/'] = request.url?.split('?') ?? [];
    const own = OWN_FILES.get(pathname);
    if (own !== undefined) {
      // Read whole, since a packaged app has it in its archive.
      const body = await readFile(join(installation.sdk, own));
      return void response.writeHead(200, { ...PAGE_HEADERS, 'content-type': 'text/javascript' }).end(body);
    }
    if (pathname === STORAGE_PATH) return serveStorage(site, request, response);
    if (site.server) return proxy(site.server, request, response);
    const { accept = '', 'sec-fetch-dest': destination } = request.headers;
    const isNavigation = destination === 'iframe' || accept.startsWith('text/html');
    const fail = isNavigation ? refuseNavigation : refuse;
    if (request.method !== 'GET' && request.method !== 'HEAD')
      return fail(
        response,
        405,
        `The page sent a ${request.method} to ${pathname}, but its files can only be read.`,
      );
    const path = pathFor(site, pathname);
    if (path !== undefined && site.asked.size < MOST_REMEMBERED_FILES) site.asked.add(path);
    // A route of a client-side router, such as /users/ann.lee, gets the HTML file.
    const isRoute = isNavigation && path !== undefined && !/\.html?$/i.test(pathname);
    const file = (path && fileAt(site, path)) ?? (isRoute ? fileAt(site, site.page) : undefined);
    return file
      ? sendFile(request, response, file)
      : fail(response, 404, `The page's folder has no ${isNavigation ? pathname : 'such file'}.`);
  }

  private siteFor({ headers: { host = '', origin } }: IncomingMessage): Site | undefined {
    return origin === undefined || origin === `http://${host}`
      ? this.sites.get(PAGE_HOST.exec(host)?.[1] ?? '')
      : undefined;
  }
}
