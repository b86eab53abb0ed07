import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Duplex } from 'node:stream';
import { WebSocketServer, type WebSocket } from 'ws';
import { busUnavailable, codeOf, messageOf, type Failure } from '../protocol/errors.js';
import { MAX_FRAME_BYTES } from '../protocol/limits.js';
import { after } from '../timing/clock.js';
import { readConsoleFile } from './console-files.js';
import { CORKED_BYTES, corking } from './corking.js';
import { whyForeign } from './origin.js';
import { monitor } from './responsiveness.js';
import type { Session, SessionTransport } from './session.js';

const DEFAULT_PORT = 7421;
/** An address, never `localhost`: that may resolve to ::1, where nothing listens. */
const ADDRESS = '127.0.0.1';
const CLOSE_HANDSHAKE_MS = 200;
/** A client with more unread bytes than this is served more slowly. */
const BEHIND_BYTES = 1024 * 1024;
/** For a client with more unread bytes than this, its calls wait, and intents to it are refused. */
const MAX_UNREAD_BYTES = 2 * MAX_FRAME_BYTES;

/** Answers the requests for the host names of modules' pages. Those names never reach the bus or the console. */
export interface PageHosts {
  claims(request: IncomingMessage): boolean;
  answer(request: IncomingMessage, response: ServerResponse): void;
  upgrade(request: IncomingMessage, socket: Duplex, head: Buffer): void;
  close(): void;
}

/** The WebSocket bus, the browser console's files and the modules' pages, on one loopback port. */
export class BusServer {
  private readonly http: Server;
  private readonly sockets = new WebSocketServer({ noServer: true, maxPayload: MAX_FRAME_BYTES });

  constructor(
    consoleFolder: string,
    private readonly pages: PageHosts,
    private readonly openSession: (transport: SessionTransport) => Session,
  ) {
    this.http = createServer((request, response) =>
      pages.claims(request)
        ? pages.answer(request, response)
        : void answerHttp(consoleFolder, request, response),
    );
    this.http.on('upgrade', (request, socket, head) => {
      if (pages.claims(request)) return pages.upgrade(request, socket, head);
      const refusal = whyForeign(request);
      if (!refusal) {
        this.sockets.handleUpgrade(request, socket, head, (webSocket) => this.accept(webSocket, socket));
        return;
      }
      socket.on('error', () => socket.destroy());
      socket.end(
        `HTTP/1.1 403 Forbidden\r\nConnection: close\r\nContent-Length: ${refusal.length}\r\n\r\n${refusal}`,
        () => socket.destroy(),
      );
    });
  }

  /** `address:port`, as bound. */
  get authority(): string {
    return `${ADDRESS}:${(this.http.address() as AddressInfo).port}`;
  }

  /** Fails if a given `port` is taken. Without `port`, uses the default port, or a free one if that is taken. */
  async listen(port: number | undefined): Promise<void> {
    try {
      await once(this.http.listen(port ?? DEFAULT_PORT, ADDRESS), 'listening');
    } catch (error) {
      if (port === undefined) return this.listen(0);
      const cause =
        codeOf(error) === 'EADDRINUSE' ? 'is already in use' : `cannot be used (${messageOf(error)})`;
      throw busUnavailable(`Port ${port} ${cause}. Choose another, or 0 for any free one.`);
    }
  }

  async close(): Promise<void> {
    const closed = new Promise((resolve) => this.http.close(resolve));
    for (const socket of this.sockets.clients) socket.close(1001, 'Storyscope is closing.');
    this.http.closeAllConnections();
    this.pages.close();
    const timer = after(CLOSE_HANDSHAKE_MS, () =>
      this.sockets.clients.forEach((socket) => socket.terminate()),
    );
    await closed;
    timer.cancel();
  }

  private accept(socket: WebSocket, stream: Duplex): void {
    const beforeWrite = corking(stream);
    const session = this.openSession({
      send: (frame) => {
        beforeWrite(frame.length);
        // For a slow reader, send a Buffer, so that the waiting data is outside the JavaScript heap.
        socket.send(socket.bufferedAmount > CORKED_BYTES ? Buffer.from(frame) : frame, { binary: false });
      },
      close: () => socket.close(1008),
      flow: {
        behind: () => socket.bufferedAmount > BEHIND_BYTES,
        congested: () => socket.bufferedAmount > MAX_UNREAD_BYTES,
        setPaused: (paused) => (paused ? socket.pause() : socket.resume()),
      },
    });
    monitor(socket, (responsive) => session.responsiveness.emit(responsive));
    socket.on('message', (data: Buffer, isBinary) => {
      if (isBinary)
        session.peer.refuseFrame(data.toString(), 'Send JSON-RPC in text frames, not binary ones.');
      else session.peer.receive(data.toString());
    });
    // `ws` closes the socket after any error.
    socket.on('error', (error) => session.end(causeOf(error)));
    socket.on('close', () => session.end());
  }
}

async function answerHttp(folder: string, request: IncomingMessage, response: ServerResponse): Promise<void> {
  const refusal = whyForeign(request);
  const file =
    !refusal && request.method === 'GET'
      ? await readConsoleFile(folder, request.url?.split('?')[0] ?? '/')
      : undefined;
  if (file) response.writeHead(200, file.headers).end(file.body);
  else
    response
      .writeHead(refusal ? 403 : 404, { 'content-type': 'text/plain; charset=utf-8' })
      .end(`${refusal ?? 'Not found.'}\n`);
}

function causeOf(error: Error): Failure {
  return codeOf(error) === 'WS_ERR_UNSUPPORTED_MESSAGE_LENGTH'
    ? { status: 'LIMIT_EXCEEDED', message: 'sent a frame over the limit of 16 MiB.' }
    : { status: 'MODULE_EXITED', message: `broke its connection to the bus: ${error.message}.` };
}
