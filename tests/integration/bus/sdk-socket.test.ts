// The SDK's own WebSocket, against the `ws` server.
import { once } from 'node:events';
import { createServer as createHttpServer } from 'node:http';
import { createServer, type AddressInfo } from 'node:net';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { WebSocketServer, type WebSocket } from 'ws';
import { connect } from '../../../src-main/sdk/index.js';
import { openSocket } from '../../../src-main/sdk/transport/socket.js';
import { frameReader } from '../../../src-main/sdk/transport/socket-frames.js';
import { runs } from '../../support/arbitraries.js';
import { failureOf } from '../../support/harness.js';

const LENGTHS = [0, 1, 125, 126, 127, 65_535, 65_536, 65_537, 3_000_000];

async function urlOf(server) {
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  return `ws://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

async function pair() {
  const server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
  const url = await urlOf(server);
  const [[far], near] = await Promise.all([once(server, 'connection'), openSocket(url)]);
  onTestFinished(() => near.close());
  const heard: string[] = [];
  near.listen((text) => heard.push(text));
  return { far: far as WebSocket, near, heard };
}

test('text of every length goes there and back', async () => {
  const { far, near, heard } = await pair();
  far.on('message', (data, binary) => far.send(data, { binary }));
  const texts = [...LENGTHS.map((length) => 'x'.repeat(length)), 'é語🙂'.repeat(50_000)];
  for (const text of texts) near.send(text);
  await expect.poll(() => heard.length).toBe(texts.length);
  expect(heard.map((text, at) => text === texts[at])).not.toContain(false);
});

test('a message in fragments is whole, and a ping between them is answered', async () => {
  const { far, heard } = await pair();
  const bytes = Buffer.from('a語b');
  far.send(bytes.subarray(0, 2), { binary: false, fin: false });
  far.ping('there?');
  far.send(bytes.subarray(2), { binary: false, fin: true });
  expect(String((await once(far, 'pong'))[0])).toBe('there?');
  await expect.poll(() => heard).toEqual(['a語b']);
});

test.each(['near', 'far'] as const)(
  'when the %s end closes, both close cleanly, and all is heard',
  async (end) => {
    const { far, near, heard } = await pair();
    far.on('message', (data) => heard.push(String(data)));
    const closing = { far, near }[end];
    closing.send('last');
    closing.close();
    const [[code]] = await Promise.all([once(far, 'close'), near.closed]);
    expect([code, heard]).toEqual([1005, ['last']]);
  },
);

test('frames are read alike wherever the stream is cut, from a buffer that is used again', () => {
  const texts = LENGTHS.slice(0, -1).map((length, at) => String(at).repeat(length));
  const headerOf = ({ length }: string) => {
    if (length < 126) return [length];
    if (length < 65_536) return [126, length >> 8, length & 255];
    return [127, 0, 0, 0, 0, 0, length >> 16, (length >> 8) & 255, length & 255];
  };
  const frames = texts.map((text) =>
    Buffer.concat([Buffer.from([0x81, ...headerOf(text)]), Buffer.from(text)]),
  );
  const stream = Buffer.concat(frames);
  const starts = frames.map((_, at) => Buffer.concat(frames.slice(0, at)).length);
  const nearHeader = fc.tuple(fc.constantFrom(...starts), fc.nat(11)).map(([start, by]) => start + by);
  fc.assert(
    fc.property(fc.uniqueArray(fc.oneof(nearHeader, fc.nat(stream.length - 1))), (cuts) => {
      const heard: string[] = [];
      const read = frameReader((_opcode, payload) => heard.push(String(payload)));
      let from = 0;
      for (const to of [...cuts.sort((a, b) => a - b), stream.length]) {
        const chunk = Buffer.from(stream.subarray(from, to));
        read(chunk);
        chunk.fill(0);
        from = to;
      }
      expect(heard.join() === texts.join()).toBe(true);
    }),
    runs(100),
  );
});

test.each([
  ['a web server', () => createHttpServer((_, response) => response.end()), 'it answered "HTTP/1.1 200 OK"'],
  [
    'another protocol',
    () => createServer((socket) => socket.resume().write('SSH-2.0\r\n')),
    'it answered "SSH-2.0"',
  ],
  ['a port that hangs up', () => createServer((socket) => socket.resume().end()), 'it hung up'],
])('%s at the address is named as the cause', async (_, serverOf, cause) => {
  const url = await urlOf(serverOf().listen(0, '127.0.0.1'));
  expect(await failureOf(connect({ url, token: '' }))).toMatchObject({
    status: 'BUS_UNAVAILABLE',
    message: `No Storyscope answers at ${url}: ${cause}.`,
  });
});
