import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';

const CONTENT_TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.ttf': 'font/ttf',
  '.woff2': 'font/woff2',
};

/** Matches only the files of the built renderer, so that no other file can be requested. */
const BUILT_FILE = /^\/(?:index\.html|assets\/[\w-]+(?:\.[\w-]+)+)$/;

/** Reads a file of the renderer. No token is needed, because the workspace's data comes only over the bus. */
export async function readConsoleFile(
  folder: string,
  asked: string,
): Promise<{ body: Buffer; headers: Record<string, string> } | undefined> {
  const path = asked === '/' ? '/index.html' : asked;
  const body = BUILT_FILE.test(path) ? await readFile(join(folder, path)).catch(() => undefined) : undefined;
  const headers = {
    'content-type': CONTENT_TYPES[extname(path)] ?? 'application/octet-stream',
    'cache-control': path === '/index.html' ? 'no-cache' : 'max-age=31536000, immutable',
    // The rest of the policy is in the page itself; this directive works only as a header.
    'content-security-policy': "frame-ancestors 'none'",
    'x-content-type-options': 'nosniff',
    'referrer-policy': 'no-referrer',
  };
  return body && { body, headers };
}
