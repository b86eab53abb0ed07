import { once } from 'node:events';
import { existsSync, rmSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { Host } from '../../../src-main/host/host.js';
import { connect } from '../../../src-main/sdk/index.js';
import { Workspace } from '../../../src-main/workspace/workspace.js';
import {
  facet,
  puppet,
  rawSocket,
  read,
  run,
  startHost,
  urlOf,
  workspaceWith,
  writeFiles,
} from '../../support/harness.js';

const COUNT = 2000;

/** It takes some 70 turns of the event loop to read, and `zebra` comes last by name. */
function largeWorkspace() {
  const fillers = Array.from({ length: COUNT }, (_, n) => [`m${n}/meta/m${n}.cmx`, facet({ [`a${n}`]: {} })]);
  return workspaceWith({ ...Object.fromEntries(fillers), ...puppet('zebra') });
}

/** Gives a host that has opened its bus and is still reading. */
async function starting(root: string) {
  let isReady = false;
  const started = Host.start({ workspace: root, port: 0, warn: expect.unreachable });
  void started.then(() => {
    isReady = true;
  });
  onTestFinished(async () => (await started).close());
  while (!existsSync(join(root, '.storyscope/bus.json'))) await setImmediate();
  return { started, isReady: () => isReady, client: await connect({ workspace: root }) };
}

test('stored stories can be read while a large workspace is', async () => {
  const root = largeWorkspace();
  const earlier = await startHost(root);
  await earlier.add('z', run('zebra'));
  await earlier.host.close();
  const { client, isReady, started } = await starting(root);
  const readAll = () =>
    Promise.all([
      client.call('story.list', {}),
      client.call('story.get', { story: 's' }),
      client.call('story.events', { story: 's' }),
      client.call('story.timeline', { story: 's' }),
      client.call('story.inspect', { story: 's', seq: 1 }),
      client.call('story.logs', { story: 's' }),
    ]);
  const early = await readAll();
  expect(isReady()).toBe(false);
  expect(early[0].stories).toMatchObject([{ id: 's' }]);
  await started;
  expect(early).toEqual(await readAll());
});

test('an intent waits for every module, and the calls behind it keep their order', async () => {
  const { client, isReady } = await starting(largeWorkspace());
  expect(isReady()).toBe(false);
  const [added, { stories }] = await Promise.all([
    client.addModule('s', 'z', run('zebra')),
    client.call('story.list', {}),
  ]);
  expect(added).toMatchObject({ outcome: 'launched', url: urlOf('zebra') });
  expect(stories).toMatchObject([{ id: 's' }]);
});

test('a process that attaches meanwhile finds its module', async () => {
  const root = largeWorkspace();
  const { isReady } = await starting(root);
  const { url, token } = JSON.parse(read(root, '.storyscope/bus.json'));
  const { ask } = await rawSocket(url);
  expect(isReady()).toBe(false);
  const { result } = await ask('hello', { protocol: 1, token, attach: { module: 'zebra' } });
  expect(result).toMatchObject({ role: 'attached', urls: [urlOf('zebra')] });
});

test('what changes during the reading is in the index', async () => {
  const root = largeWorkspace();
  const workspace = new Workspace(root, expect.unreachable);
  onTestFinished(() => workspace.close());
  // By then every folder has been listed, and this file has been read.
  while (!workspace.sources.files.has(`${root}/m0/meta/m0.cmx`)) await setImmediate();
  expect(workspace.index.modules).toEqual([]);
  rmSync(join(root, 'm0'), { recursive: true });
  writeFiles(root, puppet('late'));
  await workspace.ready;
  const has = (name: string) => workspace.index.get(urlOf(name)) !== undefined;
  await expect.poll(() => [has('m0'), has('late'), has('zebra')]).toEqual([false, true, true]);
  expect(workspace.index.modules).toHaveLength(COUNT + 1);
});

test('the bus takes the port of the settings, though the modules are not read yet', async () => {
  const taken = createServer().listen(0, '127.0.0.1');
  onTestFinished(() => void taken.close());
  await once(taken, 'listening');
  const { port } = taken.address() as AddressInfo;
  const root = largeWorkspace();
  writeFiles(root, { 'storyscope.json': { port } });
  await expect(Host.start({ workspace: root, warn: expect.unreachable })).rejects.toThrow(
    `Port ${port} is already in use.`,
  );
});
