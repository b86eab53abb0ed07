import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { launchHost } from 'storyscope/playwright';
import WebSocket from 'ws';
import { interleave, medians, row, senderFor, workspaceOf } from './harness.js';

const FLOODER = `import { startModule } from 'storyscope/sdk';
const flood = () => process.stdout.write(('x'.repeat(99) + '\\n').repeat(600), flood);
startModule({ onIntent: () => void flood() });`;

/** What a badly behaved client or module costs one that is not. */
export async function neighbours() {
  const sandbox = workspaceOf(200);
  writeFileSync(`${sandbox.workspace}/m1/main.mjs`, FLOODER);
  const host = await launchHost(sandbox);
  const sender = await senderFor(sandbox);
  const { url, token } = JSON.parse(readFileSync(`${sandbox.state}/bus.json`, 'utf8'));
  const latency = async () => (await sender.ask({ inFlight: 1, ms: 1500 })).medianUs;
  await sender.ask({ inFlight: 64, ms: 2000 });

  const time = medians(
    await interleave(5, {
      alone: latency,
      flooding: async () => {
        await host.client.addModule('flood', 'x', { handler: 'm1' });
        return latency().finally(() => host.client.call('story.delete', { story: 'flood' }));
      },
      stalled: async () => {
        const socket = new WebSocket(url);
        await once(socket, 'open');
        socket.pause();
        const send = (method, params) =>
          socket.send(JSON.stringify({ jsonrpc: '2.0', id: 1, method, params }));
        send('hello', { protocol: 1, token });
        for (let ask = 0; ask < 1000; ask++) send('story.events', { story: 'bench' });
        return latency().finally(() => socket.terminate());
      },
    }),
  );
  await sender.stop().then(host.close);
  return [
    row('Median latency beside a module flooding its log, to alone', [time.flooding, time.alone], 'µs', {
      atMost: 1.5,
    }),
    row(
      'Median latency beside a client that has stopped reading, to alone',
      [time.stalled, time.alone],
      'µs',
      { atMost: 1.5 },
    ),
  ];
}
