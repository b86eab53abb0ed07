import type { OutgoingHttpHeaders, ServerResponse } from 'node:http';
import { decode } from '../../workspace/fs/encoding.js';

export const BRIDGE_PATH = '/storyscope/bridge.js';

/** These headers protect a page even if it is opened outside its frame. */
export const PAGE_HEADERS = {
  'content-security-policy':
    'sandbox allow-scripts allow-same-origin allow-forms allow-modals; frame-ancestors storyscope: http://127.0.0.1:* http://localhost:*',
  'cross-origin-resource-policy': 'same-origin',
  // The origin is a secret, so it goes to no other server.
  'referrer-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
  'cache-control': 'no-store',
};

export function refuse(response: ServerResponse, status: number, words: string): void {
  response
    .writeHead(status, { ...PAGE_HEADERS, 'content-type': 'text/plain; charset=utf-8' })
    .end(`${words}\n`);
}

/** For a frame that navigated to a missing file. The surface then shows the error, and a button to go back. */
export function refuseNavigation(response: ServerResponse, status: number, words: string): void {
  const detail = JSON.stringify(words).replaceAll('<', '\\u003c');
  const script = `dispatchEvent(new CustomEvent('storyscope:refused', { detail: ${detail} }))`;
  sendHtml(response, status, Buffer.from(`<!doctype html><script>${script}</script>`));
}

/** Sends HTML with the bridge as its first script. No line is added, so line numbers in errors stay right. */
export function sendHtml(
  response: ServerResponse,
  status: number,
  html: Buffer,
  headers: OutgoingHttpHeaders = {},
): void {
  const { text } = decode(html);
  const [preamble = ''] = /^(?:\s|<!--[^]{0,2000}?-->){0,200}<!doctype[^>]*>/i.exec(text) ?? [];
  const body = Buffer.from(`${preamble}<script src="${BRIDGE_PATH}"></script>${text.slice(preamble.length)}`);
  const own = { 'content-type': 'text/html; charset=utf-8', 'content-length': body.length };
  response.writeHead(status, { ...headers, ...PAGE_HEADERS, ...own }).end(body);
}
