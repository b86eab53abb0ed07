import { realpathSync, statSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { posix } from 'node:path';
import { lookup } from 'mrmime';
import send from 'send';
import { joinPaths } from '../../common/join-paths.js';
import { isWithin, toSlashes } from '../../workspace/fs/paths.js';
import { PAGE_HEADERS, sendHtml } from './page-response.js';

export interface PageFolder {
  /** The package's root. */
  root: string;
  /** The folder of the page's HTML file: the root, or one below it. */
  folder: string;
}

const hasDotName = (path: string): boolean => path.split('/').some((name) => name.startsWith('.'));

/** The path that a URL's path names in the folder; undefined if it may not be asked for. */
export function pathFor({ folder }: PageFolder, pathname: string): string | undefined {
  try {
    const asked = decodeURIComponent(pathname);
    if (/[\\:\0]/.test(asked) || hasDotName(asked)) return undefined;
    return joinPaths(folder, asked, asked.endsWith('/') ? 'index.html' : '');
  } catch {
    return undefined;
  }
}

/**
 * The real path of a file. Undefined if a symbolic link leads out of the page's folder, or the folder out of its
 * package.
 */
export function fileAt({ root, folder }: PageFolder, path: string): string | undefined {
  try {
    const [realRoot = '', realFolder = '', real = ''] = [root, folder, path].map((one) =>
      toSlashes(realpathSync.native(one)),
    );
    const isInside = isWithin(realRoot, realFolder) && isWithin(realFolder, real);
    return isInside && !hasDotName(posix.relative(realRoot, real)) && statSync(real).isFile()
      ? real
      : undefined;
  } catch {
    return undefined;
  }
}

/** `file` is a real path. Ranges are answered, so that a clip can be sought. */
export async function sendFile(
  request: IncomingMessage,
  response: ServerResponse,
  file: string,
): Promise<void> {
  const type = lookup(file) ?? 'application/octet-stream';
  if (type === 'text/html') return sendHtml(response, 200, await readFile(file));
  for (const [name, value] of Object.entries({ ...PAGE_HEADERS, 'content-type': type }))
    response.setHeader(name, value);
  const options = { root: posix.dirname(file), etag: false, lastModified: false, cacheControl: false };
  send(request, encodeURIComponent(posix.basename(file)), options).pipe(response);
}
