import type { IncomingMessage } from 'node:http';

/** Any port, since an SSH tunnel or a container may map ours to another. */
const LOOPBACK_HOST = /^(?:127\.0\.0\.1|localhost|\[::1\])(?::\d{1,5})?$/i;

/**
 * Why a request may not be served, or null. A foreign Host is a DNS-rebinding page; a foreign Origin
 * is any other page in the user's browser. Programs send no Origin.
 */
export function whyForeign({ headers }: IncomingMessage): string | null {
  if (!LOOPBACK_HOST.test(headers.host ?? '')) return 'Storyscope answers only to 127.0.0.1 and localhost.';
  const origin = headers.origin ?? headers['sec-websocket-origin'];
  return origin === undefined || origin === `http://${headers.host}`
    ? null
    : 'Storyscope does not answer pages of another origin.';
}
