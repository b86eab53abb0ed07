// The SDK's WebSocket. The host uses `ws`, whose client loads Node's HTTP, TLS and crypto: with it,
// `storyscope add` misses its limit in docs/performance.md, and every module launches more slowly.
import { connect, type Socket, type TcpNetConnectOpts } from 'node:net';
import { frameOf, frameReader, OPCODE } from './socket-frames.js';

const READ_BYTES = 64 * 1024;
const CLOSE_TIMEOUT_MS = 30_000;
const END_OF_HEADERS = '\r\n\r\n';

export interface BusSocket {
  /** Sends one text frame. Once the socket is closing, it is dropped. */
  send(text: string): void;
  listen(receive: (text: string) => void): void;
  close(): void;
  /** Settles when the socket has closed, from either end. */
  closed: Promise<void>;
}

function upgradeRequest({ pathname, search, host }: URL): string {
  // Any 16 bytes will do: the key is no secret.
  const key = Buffer.from(Array.from({ length: 16 }, () => Math.random() * 256)).toString('base64');
  const lines = [
    `GET ${pathname}${search} HTTP/1.1`,
    `Host: ${host}`,
    'Connection: Upgrade',
    'Upgrade: websocket',
    'Sec-WebSocket-Version: 13',
    `Sec-WebSocket-Key: ${key}`,
  ];
  return lines.join('\r\n') + END_OF_HEADERS;
}

async function dial(url: URL, read: (chunk: Buffer) => void): Promise<Socket> {
  if (!/^(ws|http)s?:$/.test(url.protocol)) throw new Error('the address must start with ws://');
  const isSecure = url.protocol === 'wss:' || url.protocol === 'https:';
  const buffer = Buffer.allocUnsafe(READ_BYTES);
  const options: TcpNetConnectOpts = {
    host: url.hostname.replace(/^\[|\]$/g, ''),
    port: Number(url.port || (isSecure ? 443 : 80)),
    onread: {
      buffer,
      callback: (length) => {
        read(buffer.subarray(0, length));
        return true;
      },
    },
  };
  return (isSecure ? (await import('node:tls')).connect(options) : connect(options)).setNoDelay();
}

/** Resolves once the server has agreed to speak WebSocket. */
export async function openSocket(address: string): Promise<BusSocket> {
  const url = new URL(address);
  let read: (chunk: Buffer) => void;
  let receive: ((text: string) => void) | undefined;
  const socket = await dial(url, (chunk) => read(chunk));
  const closed = new Promise<void>((resolve) => socket.once('close', () => resolve()));
  const write = (opcode: number, payload: string | Buffer): void => {
    if (socket.writable) socket.write(frameOf(opcode, payload));
  };
  const close = (): void => {
    write(OPCODE.close, '');
    socket.end().setTimeout(CLOSE_TIMEOUT_MS, () => socket.destroy());
  };
  const readFrames = frameReader((opcode, payload) => {
    if (opcode === OPCODE.ping) write(OPCODE.pong, payload);
    else if (opcode === OPCODE.close) close();
    else if (opcode !== OPCODE.pong) receive?.(payload.toString());
  });

  await new Promise<void>((resolve, reject) => {
    let response = '';
    read = (chunk) => {
      response += chunk.toString('latin1');
      const end = response.indexOf(END_OF_HEADERS);
      const status = /^(?:HTTP\/1\.[01] (\d+))?.*\r?\n/.exec(response);
      if (status && status[1] !== '101')
        return void socket.destroy(new Error(`it answered ${JSON.stringify(status[0].trim().slice(0, 60))}`));
      if (end < 0) return;
      read = readFrames;
      resolve();
      read(Buffer.from(response.slice(end + END_OF_HEADERS.length), 'latin1'));
    };
    // An error after the handshake needs no handling, because `close` follows it.
    socket.on('error', reject).once('close', () => reject(new Error('it hung up')));
    socket.write(upgradeRequest(url));
  });
  return {
    send: (text) => write(OPCODE.text, text),
    listen: (listener) => {
      receive = listener;
    },
    close,
    closed,
  };
}
