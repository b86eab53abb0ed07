import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { expect, onTestFinished, test } from 'vitest';
import WebSocket from 'ws';
import { Host } from '../../src-main/host/host.js';
import { connect, StoryscopeError, type Intent } from '../../src-main/sdk/index.js';
import { CLI, IS_POSIX, isAlive, writeFiles, type Files } from './files.js';

export * from './files.js';

export const posixTest = test.runIf(IS_POSIX);

export function workspaceWith(files: Files, name = 'workspace') {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'storyscope-test-')));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  const root = join(folder, name);
  mkdirSync(root, { recursive: true });
  writeFiles(root, files);
  return root;
}

function conveniences(client: Awaited<ReturnType<typeof connect>>) {
  const instances = async (story = 's') => (await client.call('story.get', { story })).instances;
  return {
    client,
    call: client.call,
    // eslint-disable-next-line @typescript-eslint/no-explicit-any
    add: (name: string, intent: Intent, story = 's'): Promise<any> => client.addModule(story, name, intent),
    instances,
    instance: async (lane: string, story = 's') => (await instances(story)).find((one) => one.lane === lane),
    events: async (kind: string, story = 's') =>
      (await client.events(story)).filter((event) => event.kind === kind),
    logs: async (story = 's') => (await client.call('story.logs', { story })).lines.map(({ text }) => text),
  };
}

/** A real host in this process. The test fails if it warns, or if a module outlives it. */
export async function startHost(files: Files | string) {
  const root = typeof files === 'string' ? files : workspaceWith(files);
  const warnings: string[] = [];
  const pids: number[] = [];
  const host = await Host.start({ workspace: root, port: 0, warn: (message) => warnings.push(message) });
  const { framework } = host.services;
  framework.changed.subscribe(({ story, event }) => {
    if (
      event?.kind === 'instance' &&
      event.pid &&
      framework.get(story).lane(event.path).life.runner !== 'attached'
    )
      pids.push(event.pid);
  });
  const client = await connect({ workspace: root });
  onTestFinished(async () => {
    await host.close();
    expect(warnings).toEqual([]);
    expect(pids.filter(isAlive)).toEqual([]);
  });
  return { root, host, ...conveniences(client) };
}

/** Starts a process that ends with the test. */
export function startProcess(command: string, args: string[], options: object = {}) {
  const child = spawn(command, args, { stdio: ['ignore', 'pipe', 'pipe'], ...options });
  const exited = once(child, 'exit');
  const output = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr'] as const)
    child[stream]!.on('data', (chunk) => {
      output[stream] += chunk;
    });
  onTestFinished(async () => {
    if (IS_POSIX) child.kill('SIGCONT');
    child.kill('SIGTERM');
    await exited;
  });
  return { child, exited, output, pid: child.pid! };
}

/** The built `storyscope serve`, in a process of its own. */
export async function serve(
  root: string,
  { args = ['--port', '0'], env = process.env, nodeArgs = [] as string[] } = {},
) {
  const started = startProcess(
    process.execPath,
    [...nodeArgs, CLI, 'serve', '--workspace', root, '--json', ...args],
    { env },
  );
  const [line] = await once(createInterface(started.child.stdout!), 'line');
  const ready = JSON.parse(line);
  return { root, ready, ...started, ...conveniences(await connect(ready)) };
}

export function cli(args: string[], options: object = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, ...args], {
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    // The test's own timeout cannot fire while this call blocks.
    timeout: 170_000,
    ...options,
  });
  return {
    status,
    stdout,
    stderr,
    json: args.includes('--json') && stdout ? JSON.parse(stdout.split('\n')[0]) : undefined,
  };
}

/** The codes of all the diagnostics that `storyscope check` gives for a folder. */
export const codesOf = (root: string) =>
  cli(['check', root, '--json']).json.files.flatMap(({ diagnostics }) => diagnostics.map(({ code }) => code));

/** Options for `cli` under which permissions hold. Root can do anything, so the command gives that up once it has loaded. */
export function withoutRoot(workspace: string) {
  const preload = join(workspace, '../drop-root.cjs');
  chmodSync(join(workspace, '..'), 0o755);
  writeFileSync(
    preload,
    "if (process.getuid() === 0) { const fs = require('fs'), list = fs.readdirSync; fs.readdirSync = (...a) => (process.seteuid(65534), list(...a)); }",
  );
  return { env: { NODE_OPTIONS: `--require ${preload}` } };
}

/** The error that a call fails with. It fails the test if the call succeeds. */
export async function failureOf(call: Promise<unknown>): Promise<StoryscopeError> {
  const error = await call.then(
    (result) => expect.unreachable(`It succeeded with ${JSON.stringify(result)}`),
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(StoryscopeError);
  return error;
}

/** A WebSocket with nothing of ours on it. */
export async function rawSocket(url: string, options: WebSocket.ClientOptions = {}) {
  const socket = new WebSocket(url, options);
  onTestFinished(() => socket.terminate());
  await once(socket, 'open');
  const closed = new Promise<number>((resolve) => socket.on('close', resolve).on('error', () => undefined));
  let id = 0;
  const send = async (frame: string | Buffer) => {
    socket.send(frame);
    return JSON.parse(String((await once(socket, 'message'))[0]));
  };
  return {
    socket,
    closed,
    send,
    ask: (method: string, params?: unknown) =>
      send(JSON.stringify({ jsonrpc: '2.0', id: ++id, method, params })),
  };
}
