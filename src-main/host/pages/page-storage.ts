import type { IncomingMessage, ServerResponse } from 'node:http';
import { text } from 'node:stream/consumers';
import { PAGE_HEADERS, refuse } from './page-response.js';

/** Browsers allow 5 million characters, and each may take three bytes. */
const MOST_BYTES = 15 * 1024 * 1024;

/**
 * A browser that blocks third-party cookies gives a frame no `localStorage`. The bridge then keeps it here, as JSON,
 * for as long as the host runs.
 */
export async function serveStorage(
  site: { storage: string },
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  if (request.method === 'PUT') {
    if (!(Number(request.headers['content-length']) <= MOST_BYTES))
      return refuse(response, 413, "A page's storage is limited to 15 MiB.");
    site.storage = await text(request);
  }
  response.writeHead(200, { ...PAGE_HEADERS, 'content-type': 'application/json' });
  response.end(request.method === 'GET' ? site.storage : '{}');
}
