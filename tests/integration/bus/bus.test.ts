import { existsSync, statSync, symlinkSync } from 'node:fs';
import { get } from 'node:http';
import { createRequire } from 'node:module';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import {
  cli,
  failureOf,
  puppet,
  rawSocket,
  read,
  run,
  script,
  serve,
  startHost,
  workspaceWith,
} from '../../support/harness.js';

/** All that it knows is `hello` and `handleIntent`, and it fails on anything else that it is sent. */
const BARE = `
const WebSocket = require(${JSON.stringify(createRequire(import.meta.url).resolve('ws'))});
const socket = new WebSocket(process.env.STORYSCOPE_URL);
const send = (message) => socket.send(JSON.stringify({ jsonrpc: '2.0', ...message }));
const waiting = new Map();
const ask = (id, method, params) => new Promise((resolve) => { waiting.set(id, resolve); send({ id, method, params }); });
let me;
socket.on('open', () => waiting.set('hi', (answer) => (me = answer.result)) && send({ id: 'hi', method: 'hello', params: { protocol: 1, token: process.env.STORYSCOPE_TOKEN } }));
socket.on('message', async (data) => {
  const message = JSON.parse(data);
  if (!message.method) return waiting.get(message.id)(message);
  if (message.method !== 'handleIntent') throw new Error('unexpected ' + message.method);
  const call = message.params.intent.parameters?.call?.value;
  send({ id: message.id, result: call ? await ask('call', call.method, call.params) : { me, params: message.params } });
});`;

const bare = {
  'bare/meta/module': { binary: 'main.cjs', action: 'bare', parameters: [] },
  'bare/main.cjs': BARE,
  ...puppet('a'),
};
const calling = (method: string, params: object) => ({
  handler: 'bare',
  parameters: { call: { type: 'call', value: { method, params } } },
});

async function greeted() {
  const started = await startHost(bare);
  const raw = await rawSocket(started.host.url);
  await raw.ask('hello', { protocol: 1, token: started.host.token });
  return { ...started, ...raw };
}

describe('a module with a bare WebSocket', () => {
  test('is told who it is, gets intents as they were sent, and is reused', async () => {
    const { add, call, logs } = await startHost(bare);
    const { result } = await add('x', { action: 'bare' });
    expect(result.me).toMatchObject({ role: 'module', story: 's', path: ['x'] });
    expect(result.params).toEqual({ intent: { action: 'bare' } });
    expect((await add('x', { action: 'bare' })).outcome).toBe('reused');
    await call('story.stop', { story: 's' });
    expect(await logs()).toEqual([]);
  });

  test('adds children without naming its story', async () => {
    const { add, events } = await startHost(bare);
    const { result } = await add('x', calling('story.addModule', { name: 'child', intent: run('a') }));
    expect(result.result).toMatchObject({ outcome: 'launched', path: ['x', 'child'] });
    const [parent, child] = await events('intent');
    expect(child.cause).toBe(parent.seq);
  });

  test.each([
    ['story.addModule', { story: 'other', name: 'child', intent: run('a') }],
    ['story.addModule', { as: ['y'], name: 'child', intent: run('a') }],
    ['story.events', { story: 'other' }],
    ['story.delete', { story: 's' }],
    ['file.read', { file: 'bare/meta/module' }],
  ])('cannot reach beyond its story with %s %j', async (method, params) => {
    const { add } = await startHost(bare);
    await add('y', run('a'), 'other');
    expect((await add('x', calling(method, params))).result.error.data.status).toBe('UNAUTHORIZED');
  });

  test('has its malformed calls noted in its log', async () => {
    const { add, logs } = await startHost(bare);
    await add('x', calling('story.addModule', { name: 'child', intent: { acton: 'a.run' } }));
    expect(await logs()).toEqual([expect.stringMatching(/INVALID_COMMAND.*"acton".*Did you mean "action"/)]);
  });
});

describe('an open localhost port', () => {
  test('advertises its bound address, in a private file that git ignores', async () => {
    const { root, host } = await startHost({});
    expect(JSON.parse(read(root, '.storyscope/bus.json'))).toMatchObject({
      url: expect.stringMatching(/^ws:\/\/127\.0\.0\.1:\d+$/),
      token: host.token,
    });
    expect(host.consoleUrl).toMatch(/^http:\/\/127\.0\.0\.1:\d+\//);
    expect(statSync(join(root, '.storyscope/bus.json')).mode & 0o777).toBe(0o600);
    expect(read(root, '.storyscope/.gitignore')).toBe('*\n');
    await host.close();
    expect(existsSync(join(root, '.storyscope/bus.json'))).toBe(false);
  });

  test('answers nothing before hello', async () => {
    const { host } = await startHost(bare);
    const { ask } = await rawSocket(host.url);
    expect((await ask('story.list')).error.data.status).toBe('UNAUTHORIZED');
    expect((await ask('no.such.method')).error.data.status).toBe('UNAUTHORIZED');
  });

  test.each([undefined, '', 'wrong', 'x'.repeat(43)])('refuses the token %j and hangs up', async (token) => {
    const { host } = await startHost(bare);
    const { ask, closed } = await rawSocket(host.url);
    expect((await ask('hello', { protocol: 1, token })).error.data.status).toBe('UNAUTHORIZED');
    expect(await closed).toBe(1008);
  });

  test("refuses a module's token a second time", async () => {
    const { host, add } = await startHost(bare);
    const { result: token } = await add('x', script('a', 'return process.env.STORYSCOPE_TOKEN'));
    expect((await (await rawSocket(host.url)).ask('hello', { protocol: 1, token })).error.data.status).toBe(
      'UNAUTHORIZED',
    );
  });

  test.each([
    { host: 'rebound.example' },
    { host: '127.0.0.1.rebound.example' },
    { origin: 'https://page.example' },
    { origin: 'null' },
    { origin: 'http://127.0.0.1:1' },
    { origin: 'http://192.0.2.1' },
    { origin: 'file://' },
  ])('refuses the headers %j before the upgrade', async (headers) => {
    const { host } = await startHost({});
    await expect(rawSocket(host.url, { headers })).rejects.toThrow('403');
    expect(
      await new Promise((resolve) =>
        get(host.consoleUrl, { headers }, (response) => resolve(response.resume().statusCode)),
      ),
    ).toBe(403);
  });

  test.each([
    '/../main/cli.cjs',
    '/assets/../../main/cli.cjs',
    '/assets/..%2f..%2fmain%2fcli.cjs',
    '/.storyscope/bus.json',
  ])('does not serve %s', async (path) => {
    const { host } = await startHost({});
    expect(
      await new Promise((resolve) =>
        get(host.consoleUrl, { path }, (response) => resolve(response.resume().statusCode)),
      ),
    ).toBe(404);
  });

  test('keeps file methods inside the workspace, links included', async () => {
    const outside = workspaceWith({ 'secret.cmx': '{"secret": true}' });
    const { root, call } = await startHost(bare);
    symlinkSync(outside, join(root, 'folder'));
    symlinkSync(join(outside, 'secret.cmx'), join(root, 'file.cmx'));
    for (const file of [
      join(outside, 'secret.cmx'),
      '../x.cmx',
      'folder/secret.cmx',
      'folder/new.cmx',
      'file.cmx',
      '.storyscope/x.cmx',
      'bare/notes.txt',
      'folder/main.js',
    ]) {
      expect((await failureOf(call('file.read', { file }))).status).toBe('UNAUTHORIZED');
      expect((await failureOf(call('file.save', { file, text: '{}', base: null }))).status).toBe(
        'UNAUTHORIZED',
      );
    }
    symlinkSync(join(outside, 'dangling.cmx'), join(root, 'dangling.cmx'));
    await failureOf(call('file.save', { file: 'dangling.cmx', text: '{}', base: null }));
    expect([read(outside, 'secret.cmx'), existsSync(join(outside, 'dangling.cmx'))]).toEqual([
      '{"secret": true}',
      false,
    ]);
  });
});

describe('bad frames', () => {
  test.each([
    ['not JSON', '{oops', -32700],
    ['not an object', '42', -32600],
    ['a batch that was not opted into', '[]', -32600],
    ['binary', Buffer.from('{}'), -32600],
    ['not JSON-RPC 2.0', '{"id":1,"method":"story.list"}', -32600],
    ['without a method', '{"jsonrpc":"2.0","id":1}', -32600],
    ['for no method', '{"jsonrpc":"2.0","id":1,"method":"toString"}', -32601],
    ['with wrong params', '{"jsonrpc":"2.0","id":1,"method":"story.list","params":[1]}', -32602],
  ])('one that is %s gets its error, and the connection goes on', async (_, frame, code) => {
    const { send, ask } = await greeted();
    expect((await send(frame)).error).toMatchObject({ code, data: { status: 'INVALID_COMMAND' } });
    expect((await ask('story.list')).result).toEqual({ stories: [] });
  });

  test('a client that opts into batches sends and gets several messages a frame, in order', async () => {
    const { host } = await startHost({});
    const { ask, send, socket } = await rawSocket(host.url);
    await ask('hello', { protocol: 1, token: host.token, features: ['batch'] });
    const batch = (count: number) =>
      JSON.stringify(
        Array.from({ length: count }, (_, id) => ({ jsonrpc: '2.0', id, method: 'story.list' })),
      );
    expect((await send(batch(1001))).error.data.status).toBe('LIMIT_EXCEEDED');
    const answers = new Map();
    socket.on('message', (data) =>
      [JSON.parse(String(data))].flat().forEach(({ id, result }) => answers.set(id, result)),
    );
    socket.send(batch(3));
    await expect.poll(() => [...answers]).toEqual([0, 1, 2].map((id) => [id, { stories: [] }]));
  });

  test('a notification and a stray response get no answer', async () => {
    const { socket, ask } = await greeted();
    socket.send('{"jsonrpc":"2.0","method":"nope"}');
    socket.send('{"jsonrpc":"2.0","id":99,"result":1}');
    expect(await ask('story.list')).toEqual({ jsonrpc: '2.0', id: 2, result: { stories: [] } });
  });

  test.each([
    [{ story: 's', name: 'x', intent: {} }, 'INVALID_COMMAND', /intent: needs an "action" or a "handler"/],
    [{ story: 's', name: 'x', intent: { action: 3 } }, 'INVALID_COMMAND', /intent\.action: expected string/],
    [
      { story: 's', name: 'x', intent: { action: 'a', parameters: { to: 'Rome' } } },
      'INVALID_COMMAND',
      /intent\.parameters\.to: expected \{type, value\}/,
    ],
    [
      { story: 's', name: 'x', intent: { action: 'a', parameters: { to: { value: 1 } } } },
      'INVALID_COMMAND',
      /"to" has no type/,
    ],
    [{ story: 's', name: '', intent: run('a') }, 'INVALID_COMMAND', /name: must not be empty/],
    [{ story: '', name: 'x', intent: run('a') }, 'INVALID_STORY_ID', /story/],
    [{ name: 'x', intent: run('a') }, 'INVALID_STORY_ID', /story/],
  ])('the add %j is refused by name and place', async (params, status, message) => {
    const { ask } = await greeted();
    expect((await ask('story.addModule', params)).error).toMatchObject({
      data: { status },
      message: expect.stringMatching(message),
    });
  });
});

test('story.events pages oldest first', async () => {
  const { add, call } = await startHost(bare);
  for (let turn = 0; turn < 3; turn++) await add('x', run('a'));
  const page = await call('story.events', { story: 's', after: 2, limit: 3 });
  expect(page.events.map(({ seq }) => seq)).toEqual([3, 4, 5]);
  expect(page.more).toBe(true);
  expect(await call('story.events', { story: 's', after: 99 })).toEqual({ events: [], more: false });
  expect((await failureOf(call('story.events', { story: 's', limit: 1001 }))).message).toContain('1000');
});

describe('port taken', () => {
  test('the default port moves to a free one, and says which', async () => {
    const first = await serve(workspaceWith({}), { args: [] });
    const second = await serve(workspaceWith({}), { args: [] });
    expect(second.ready.url).not.toBe(first.ready.url);
    expect((await second.call('workspace.get', {})).busUrl).toBe(second.ready.url);
  });

  test('a port that was asked for fails by name', async () => {
    const server = createServer().listen(0, '127.0.0.1');
    onTestFinished(() => void server.close());
    await new Promise((resolve) => server.once('listening', resolve));
    const { port } = server.address() as { port: number };
    const { status, stderr } = cli(['serve', '--workspace', workspaceWith({}), '--port', String(port)]);
    expect([status, stderr]).toEqual([1, expect.stringContaining(`Port ${port} is already in use`)]);
  });
});

test('data in the place of a parameter or a stub is told the shape to have', async () => {
  const { add, call } = await startHost(puppet('a'));
  const order = await failureOf(add('x', { action: 'a.run', parameters: { order: { dish: 'tea' } } }));
  expect(order.message).toMatch(/order: unknown key "dish"\. Write \{type, value\}/);
  const stub = await failureOf(call('module.stub', { module: 'a', stub: { euros: 1 } }));
  expect(stub.message).toMatch(/stub: unknown key "euros"\. Write \{result\}/);
});
