import { readFile } from 'node:fs/promises';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { extname, join } from 'node:path';

const CONTENT_TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.ttf': 'font/ttf',
  '.woff2': 'font/woff2',
};

/** The built renderer has this shape and no other, so nothing else can be asked for. */
const BUILT_FILE = /^\/(?:index\.html|assets\/[\w-]+(?:\.[\w-]+)+)$/;

export function answerInText(response: ServerResponse, status: number, text: string): void {
  response.writeHead(status, { 'content-type': 'text/plain; charset=utf-8' }).end(`${text}\n`);
}

/** Serves the renderer to a browser. The files hold no data: that comes over the bus, with a token. */
export async function serveConsoleFile(
  folder: string,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const [asked = '/'] = (request.url ?? '/').split('?');
  const path = asked === '/' ? '/index.html' : asked;
  const body =
    request.method === 'GET' && BUILT_FILE.test(path)
      ? await readFile(join(folder, path)).catch(() => undefined)
      : undefined;
  if (!body) {
    answerInText(response, 404, 'Not found.');
    return;
  }
  response.writeHead(200, {
    'content-type': CONTENT_TYPES[extname(path)] ?? 'application/octet-stream',
    'cache-control': path === '/index.html' ? 'no-cache' : 'max-age=31536000, immutable',
    // The rest of the policy is in the page itself; this directive works only as a header.
    'content-security-policy': "frame-ancestors 'none'",
    'x-content-type-options': 'nosniff',
    'referrer-policy': 'no-referrer',
  });
  response.end(body);
}
