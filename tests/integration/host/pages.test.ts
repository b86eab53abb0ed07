import { once } from 'node:events';
import { rmSync, symlinkSync } from 'node:fs';
import { createServer, request } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { describe, expect, onTestFinished, test } from 'vitest';
import { stringify } from 'yaml';
import {
  cli,
  failureOf,
  rawSocket,
  read,
  ROOT,
  startHost,
  utf16,
  workspaceWith,
  writeFiles,
} from '../../support/harness.js';
import { pageBlock, pageModule, showing } from '../../support/pages.js';

const X = { story: 's', path: ['x'] };

async function opened(files: object = {}, block = pageBlock({ n: 1 })) {
  const host = await startHost({ ...pageModule('a'), ...files });
  await host.add('x', showing('a', block));
  const open = () => host.call('page.open', { ...X, page: 'main' });
  const { url } = await open();
  /** The path goes out as it is written, which `fetch` would not allow. */
  const get = async (path: string, headers: object = {}, method = 'GET') => {
    const { host: name, port } = new URL(url!);
    const [response] = await once(
      request({
        host: '127.0.0.1',
        port,
        path,
        method,
        agent: false,
        headers: { host: name, ...headers },
      }).end(),
      'response',
    );
    return { status: response.statusCode, headers: response.headers, body: await text(response) };
  };
  return { ...host, url: url!, open, get };
}

describe('a tap of a page', () => {
  test('carries any JSON to onTap, and is on the timeline', async () => {
    const { call, events } = await opened();
    for (const value of [{ id: 7 }, [1], 0, null, 'text', undefined])
      expect((await call('view.tap', { ...X, page: 'main', id: 'choose', value })).result).toEqual({
        got: { id: 'choose', value },
      });
    expect((await events('tap'))[0]).toMatchObject({ page: 'main', id: 'choose', pageValue: { id: 7 } });
    expect((await call('story.timeline', { story: 's' })).rows[1]).toMatchObject({
      title: 'choose',
      detail: '{"id":7}',
    });
    expect((await call('view.tap', { ...X, id: 'unnamed', value: 1 })).result).toEqual({
      got: { id: 'unnamed', value: 1 },
    });
    expect((await failureOf(call('view.tap', { ...X, page: 'mian', id: 'x' }))).message).toContain(
      'Did you mean "main"',
    );
  });

  test('does not let a list or an input have other than text', async () => {
    const { call, add } = await opened();
    await add('x', showing('a', pageBlock(), { type: 'input', id: 'note', label: 'Note' }));
    expect((await failureOf(call('view.tap', { ...X, id: 'note', value: 3 }))).message).toContain(
      'needs a string',
    );
  });

  test('is recorded, and replayed with no browser, where wrong data fails', async () => {
    const { call, root } = await opened();
    await call('view.tap', { ...X, page: 'main', id: 'choose', value: { id: 7, text: '${literal}' } });
    const { file } = await call('scenario.record', { story: 's', name: 'Chosen' });
    const recorded = read(root, file);
    expect(recorded).toMatch(/page: main[^]*pages:/);
    const add = { name: 'x', ...showing('a', pageBlock({ n: 1 })) };
    const scenario = (step: object) =>
      stringify({ version: 1, timeoutMs: 30_000, steps: [{ add }, { ...step, timeoutMs: 300 }] });
    const copy = workspaceWith({
      ...pageModule('a'),
      'a.scenario.yaml': recorded,
      'b.scenario.yaml': scenario({ expect: { pages: { main: { n: 2 } } } }),
      'c.scenario.yaml': scenario({ tap: { in: 'x', page: 'mian', on: 'choose' } }),
      'd.scenario.yaml': scenario({ tap: { in: 'x', on: 'choose' } }),
    });
    const { stdout } = cli(['test'], { cwd: copy });
    expect(stdout).toMatch(
      /pages\.main\.n is not as expected[^]*no page "mian"[^]*no button or item "choose"[^]*1 passed, 3 failed/,
    );
  });
});

test.each([[[]], [['--typescript']], [['--python']]])(
  'new --page %j runs, and takes its taps',
  async (flags) => {
    const root = workspaceWith({});
    expect(cli(['new', 'hi', '--page', ...flags], { cwd: root }).stdout).toContain('ui/index.html');
    const { add, call } = await startHost(root);
    await add('x', { action: 'com.example.hi', parameters: { text: { value: 'Ada' } } });
    expect((await call('view.tap', { ...X, page: 'main', id: 'wave', value: 2 })).result).toEqual({
      waves: 2,
    });
    expect((await call('story.stage', { story: 's' })).surfaces[0].view).toMatchObject([
      { data: { name: 'Ada', waves: 2 } },
    ]);
    expect((await call('page.open', { ...X, page: 'main' })).problem).toBeNull();
  },
);

test.each([
  '../b/ui/index.html',
  '/etc/index.html',
  'ui/../../x.html',
  '.git/x.html',
  'ui\\x.html',
  'C:/x.html',
  'http://example.invalid/x.html',
  'main.mjs',
])('the src %s is refused, by its place', async (src) => {
  const { add } = await startHost(pageModule('a'));
  expect((await failureOf(add('x', showing('a', pageBlock(1, { src }))))).message).toMatch(
    /view\.0\.src.*within the package/,
  );
});

describe("a page's origin", () => {
  test('serves its own folder, with the bridge first and no line added', async () => {
    const { get, url } = await opened({
      'a/ui/é b/style.css': 'p {}',
      'a/ui/wide.html': utf16('<!DOCTYPE html>\r\n<p>é</p>'),
    });
    expect(url).toMatch(/^http:\/\/[0-9a-f]{32}\.localhost:\d+\/$/);
    expect(await get('/%C3%A9%20b/style.css?v=1')).toMatchObject({
      status: 200,
      body: 'p {}',
      headers: { 'content-type': 'text/css' },
    });
    expect((await get('/wide.html')).body).toBe(
      '<!DOCTYPE html><script src="/storyscope/bridge.js"></script>\r\n<p>é</p>',
    );
    expect((await get('/storyscope/page.js')).body).toContain('onData');
  });

  test("gives the page for a router's address, and a part of a file for a range", async () => {
    const { get } = await opened({ 'a/ui/clip.mp4': '0123456789' });
    expect((await get('/users/ann.lee', { accept: 'text/html' })).body).toContain('<title>Test</title>');
    expect((await get('/users/ann.js', { 'sec-fetch-dest': 'script' })).status).toBe(404);
    expect(await get('/clip.mp4', { range: 'bytes=2-4' })).toMatchObject({
      status: 206,
      body: '234',
      headers: { 'content-range': 'bytes 2-4/10', 'content-type': 'video/mp4', 'cache-control': 'no-store' },
    });
  });

  test('has no dot file, and no way out by .. or a link', async () => {
    const { get, root, open, add } = await opened({
      'a/ui/.env': 'secret',
      'a/ui/.git/config': 'secret',
      'a/secret.txt': 'secret',
      'b/ui/index.html': 'secret',
    });
    symlinkSync('../secret.txt', join(root, 'a/ui/file.txt'));
    symlinkSync('..', join(root, 'a/ui/up'));
    symlinkSync('.env', join(root, 'a/ui/env.txt'));
    symlinkSync('../b/ui', join(root, 'a/borrowed'));
    for (const path of [
      '/.env',
      '/%2eenv',
      '/.git/config',
      '/../secret.txt',
      '/%2e%2e/secret.txt',
      '/..%2fsecret.txt',
      '/..%5csecret.txt',
      '/file.txt',
      '/up/secret.txt',
      '/env.txt',
      '/%00',
      '/%',
      `/${root}/a/secret.txt`,
    ])
      expect(await get(path), path).toMatchObject({
        status: 404,
        body: expect.not.stringContaining('secret'),
      });
    expect((await get('/index.html', {}, 'PUT')).status).toBe(405);
    await add('x', showing('a', pageBlock(1, { src: 'borrowed/index.html' })));
    expect(await open()).toMatchObject({
      url: null,
      problem: expect.stringContaining('a/borrowed/index.html'),
    });
  });

  test("answers no other Host or Origin, and has neither the bus nor another module's files", async () => {
    const { get, url, host, add, call } = await opened({ ...pageModule('b'), 'b/ui/only-b.txt': 'b' });
    await add('y', showing('b', pageBlock()));
    const other = new URL((await call('page.open', { story: 's', path: ['y'], page: 'main' })).url!);
    const own = new URL(url);
    expect(other.origin).not.toBe(own.origin);
    expect((await get('/only-b.txt')).status).toBe(404);
    for (const headers of [
      { origin: other.origin },
      { origin: 'null' },
      { host: `${'0'.repeat(32)}.localhost` },
      { host: `${own.hostname}.example.invalid` },
    ])
      expect((await get('/index.html', headers)).status).toBe(403);
    await expect(rawSocket(host.url, { origin: own.origin })).rejects.toThrow('403');
    await expect(rawSocket(host.url, { headers: { host: own.host }, origin: own.origin })).rejects.toThrow(
      'hang up',
    );
    expect(url).not.toContain(host.token);
  });

  test('has a new version when a file that it asked for is saved, and its module is left running', async () => {
    const { get, open, root, events } = await opened({
      'storyscope.json': { modules: { a: { reload: true } } },
    });
    await get('/late.js');
    writeFiles(root, { 'a/ui/late.js': '' });
    await expect.poll(async () => (await open()).version).toBeGreaterThan(0);
    writeFiles(root, { 'a/main.mjs': `${read(root, 'a/main.mjs')}\n` });
    await expect.poll(async () => (await events('redelivery')).length).toBe(1);
  });
});

test('a development server is used while it runs, and then the files are', async () => {
  const server = createServer(({ url, headers }, response) =>
    response.setHeader('content-type', 'text/html').end(`${url} ${headers.host}`),
  ).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  const address = `127.0.0.1:${(server.address() as { port: number }).port}`;
  const { get, url, open, root } = await opened({
    'storyscope.json': { modules: { a: { pageServer: `http://${address}/ui` } } },
  });
  const { version } = await open();
  expect((await get(new URL(url).pathname)).body).toBe(
    `<script src="/storyscope/bridge.js"></script>/ui/ ${address}`,
  );
  await new Promise((resolve) => server.close(resolve));
  expect((await get('/x.js')).status).toBe(502);
  expect(await open()).toMatchObject({
    note: `The development server at http://${address} is not running. a/ui/index.html is used instead.`,
    version: version + 1,
  });
  expect((await get('/')).body).toContain('<title>Test</title>');
  rmSync(join(root, 'a/ui/index.html'));
  expect((await open()).problem).toMatch(/is not running. Start it, or build a\/ui\/index.html/);
});

test('a development server must be on this machine', () => {
  const root = workspaceWith({
    ...pageModule('a'),
    'storyscope.json': { modules: { a: { pageServer: 'http://localhost.example.invalid:5173' } } },
  });
  expect(cli(['check', root])).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('must be on this machine'),
  });
});

test("what a page prints names its files, and is held to its instance's limit", async () => {
  const { call, url, logs } = await opened({ 'storyscope.json': { limits: { logBytes: 100 } } });
  const lines = [
    { stream: 'stderr' as const, text: `Oops\n    at ${url}:3:1` },
    { stream: 'stdout' as const, text: 'x'.repeat(100) },
  ];
  await call('page.log', { ...X, page: 'main', lines, dropped: 2 });
  expect(await logs()).toEqual(['[page main] Oops', '[page main]     at a/ui/index.html:3:1']);
  expect((await call('story.logs', { story: 's' })).dropped).toEqual([{ lane: 'x', lines: 3 }]);
});

test("the example's navigation modules have the same map", () => {
  const pages = ['maps', 'walking', 'transit'].map((name) =>
    read(ROOT, 'resources/example', name, 'ui/index.html'),
  );
  expect(new Set(pages).size).toBe(1);
});
