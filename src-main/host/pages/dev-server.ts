// Passes a page's requests on to a development server, so that it keeps its own origin, its sandbox and the bridge.
import { once } from 'node:events';
import {
  request as send,
  type ClientRequest,
  type IncomingMessage,
  type RequestOptions,
  type ServerResponse,
} from 'node:http';
import type { Duplex } from 'node:stream';
import { buffer, text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { codeOf, messageOf } from '../../protocol/errors.js';
import { timeoutSignal } from '../../timing/clock.js';
import { PAGE_HEADERS, sendHtml } from './page-response.js';

const PROBE_MS = 5000;

/** A server on `localhost` may listen on either kind of address, and Node 18 tries only one unless it is told. */
const BOTH_FAMILIES = { autoSelectFamily: true, agent: false } as RequestOptions;

function forward(server: URL, { method, url: path, headers }: IncomingMessage): ClientRequest {
  const own = {
    host: server.host,
    'accept-encoding': 'identity',
    ...(headers.origin && { origin: server.origin }),
  };
  return send(server, { ...BOTH_FAMILIES, method, path, headers: { ...headers, ...own } });
}

async function get(url: URL, accept: string): Promise<IncomingMessage> {
  const request = send(url, { ...BOTH_FAMILIES, headers: { accept }, signal: timeoutSignal(PROBE_MS) });
  const [response] = (await once(request.on('error', () => undefined).end(), 'response')) as [
    IncomingMessage,
  ];
  return response;
}

export async function fetchText(url: URL): Promise<string> {
  return text(await get(url, '*/*'));
}

/** Why the server does not give this page, or null if it does. */
export async function probe(page: URL): Promise<string | null> {
  try {
    const response = await get(page, 'text/html');
    response.destroy();
    return (response.statusCode ?? 0) < 400
      ? null
      : `The development server answers ${response.statusCode} for ${page.href}.`;
  } catch (error) {
    const why = codeOf(error) === 'ECONNREFUSED' ? 'is not running' : `does not answer (${messageOf(error)})`;
    return `The development server at ${page.origin} ${why}.`;
  }
}

export async function proxy(server: URL, request: IncomingMessage, response: ServerResponse): Promise<void> {
  const forwarded = forward(server, request);
  // An error after the response has begun also ends the response's stream, and is handled there.
  forwarded.on('error', () => undefined);
  response.once('close', () => forwarded.destroy());
  request.pipe(forwarded);
  const [answer] = (await once(forwarded, 'response')) as [IncomingMessage];
  const { statusCode = 502 } = answer;
  const headers = Object.fromEntries(
    Object.entries(answer.headers).filter(
      ([name]) => !/^(?:access-control-|transfer-encoding|connection|x-frame)/.test(name),
    ),
  );
  if (answer.headers.location?.startsWith(`${server.origin}/`))
    headers.location = answer.headers.location.slice(server.origin.length);
  if (answer.headers['content-type']?.startsWith('text/html'))
    return sendHtml(response, statusCode, await buffer(answer), headers);
  await pipeline(answer, response.writeHead(statusCode, { ...headers, ...PAGE_HEADERS }));
}

/** For the socket of hot reload. */
export function proxySocket(server: URL, request: IncomingMessage, socket: Duplex, head: Buffer): void {
  const forwarded = forward(server, request);
  const end = (): void => {
    socket.destroy();
    forwarded.destroy();
  };
  socket.on('error', end).once('close', end);
  forwarded.on('error', end).once('response', end);
  forwarded.once('upgrade', (answer, other, otherHead) => {
    const lines = Object.entries(answer.headers).map(([name, value]) => `${name}: ${String(value)}\r\n`);
    socket.write(`HTTP/1.1 101 Switching Protocols\r\n${lines.join('')}\r\n`);
    socket.write(otherHead);
    other.write(head);
    other.on('error', end).once('close', end);
    socket.once('close', () => other.destroy());
    socket.pipe(other).pipe(socket);
  });
  forwarded.end();
}
