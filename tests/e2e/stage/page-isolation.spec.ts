// A page is not trusted with the console. Each test tries from within a page of its own making.
import { launchDesktop } from 'storyscope/playwright';
import { pageBlock, showing } from '../../support/pages.js';
import { expect, test } from '../fixtures.js';
import { addPageModules, inPage } from './page-fixtures.js';

async function twoPages(window, client, workspace: string) {
  await addPageModules(window, workspace);
  for (const [name, module] of Object.entries({ x: 'aa', y: 'ab' })) {
    await client.addModule('s', name, showing(module, pageBlock(name)));
    await expect(window.stage.surface(name).frame().locator('output')).toHaveText(`"${name}"`);
  }
}

async function expectIsolation(window, client, workspace: string) {
  await twoPages(window, client, workspace);
  const tried = (code: string) => inPage(window, 'x', `(async () => ${code})().catch(({ name }) => name)`);
  const { busUrl } = await client.call('workspace.get', {});
  const other = await inPage(
    window,
    'y',
    "try { document.cookie = 'mine=y; SameSite=None; Secure'; localStorage.mine = 'y'; } catch {} location.origin",
  );
  const address = window.page.url();

  expect(
    await tried(
      '[typeof storyscope, typeof require, typeof process, document.referrer, location.hash, name]',
    ),
  ).toEqual(['undefined', 'undefined', 'undefined', '', '', '']);
  // A browser that blocks third-party storage gives a page none at all.
  expect(await tried('Object.keys({ ...localStorage, ...sessionStorage }) + document.cookie')).toMatch(
    /^(SecurityError)?$/,
  );
  for (const reach of [
    'parent.document',
    'parent.storyscope',
    'parent.sessionStorage',
    'parent[1].document',
    '(top.location = location.href)',
  ])
    expect(await tried(reach), reach).toBe('SecurityError');
  expect(await tried('open(location.href)')).toBeNull();
  expect(await tried('navigator.clipboard.readText()')).toBe('NotAllowedError');
  for (const url of [`${other}/index.html`, busUrl.replace('ws', 'http')])
    expect(await tried(`fetch('${url}').then((answer) => answer.text())`), url).toBe('TypeError');
  for (const url of [`'${busUrl}'`, "'ws://' + location.host"])
    expect(
      await tried(
        `new Promise((done) => Object.assign(new WebSocket(${url}), { onopen: () => done('open'), onerror: () => done('refused') }))`,
      ),
      url,
    ).toBe('refused');

  // A forged message to the other page, or one from a frame within the page, is not heard.
  await tried(`parent[1].postMessage('{"kind":"data","data":"forged"}', '*')`);
  await tried(
    `new Promise((onload) => document.body.append(Object.assign(document.createElement('iframe'), { onload, srcdoc: \`<script>top.postMessage('{"kind":"tap","call":1,"id":"forged"}', '*')</script>\` }))).then(() => 1)`,
  );
  for (const junk of [
    'null',
    "'{'",
    `'{"kind":"log","lines":[null,{"text":7}]}'`,
    `'{"kind":"tap","call":1,"id":{}}'`,
    "'x'.repeat(2e7)",
  ])
    await tried(`parent.postMessage(${junk}, '*')`);
  await tried("tap('choose', 1)");
  expect((await client.events('s')).filter(({ kind }) => kind === 'tap')).toMatchObject([
    { path: ['x'], id: 'choose' },
  ]);
  await expect(window.stage.surface('y').frame().locator('output')).toHaveText('"y"');

  // Nor is a page that has taken the other's address in its own frame.
  await tried(`(location = '${other}/index.html')`).catch(() => undefined);
  await expect(window.stage.surface('x').getByRole('status')).toContainText('not responding');
  await expect(window.stage.surface('x').frame().locator('output')).toBeEmpty();
  expect([window.page.url(), window.page.context().pages().length]).toEqual([address, 1]);
  expect(window.errors.splice(0).filter((error) => !/WebSocket|Failed to load/.test(error))).toEqual([]);
}

test('in Electron, a page reaches nothing but its own module', async ({
  desktop: { window, client, workspace },
}) => {
  await expectIsolation(window, client, workspace);
});

test('in a browser, a page reaches nothing but its own module', async ({ browserConsole, host, sandbox }) => {
  await expectIsolation(browserConsole, host.client, sandbox.workspace);
});

test('a page that hangs freezes neither the console nor another page', async ({
  desktop: { window, client, workspace },
}) => {
  await twoPages(window, client, workspace);
  await inPage(
    window,
    'x',
    'void setTimeout(() => { for (const end = Date.now() + 25_000; Date.now() < end; ); })',
  );
  await expect(window.stage.surface('x').getByRole('status')).toContainText('not responding');
  await window.stage.surface('y').frame().getByRole('button').click();
  await expect(window.timeline.rows.last()).toContainText(/tapped\s*choose/);
  await window.stage.surface('x').getByRole('button', { name: 'Reload' }).click();
  await expect(window.stage.surface('x').frame().locator('output')).toHaveText('"x"');
});

test('a page that floods the console is stopped', async ({ desktop: { window, client, workspace } }) => {
  await twoPages(window, client, workspace);
  await inPage(
    window,
    'x',
    "void setTimeout(() => { for (let n = 0; n < 20_000; n++) parent.postMessage('x', '*'); })",
  );
  await expect(window.stage.surface('x').getByRole('status')).toContainText('was stopped');
  await expect(window.stage.surface('x').locator('iframe')).toHaveCount(0);
});

test("the console's policy allows frames of pages, and no more than it did", async ({
  desktop: { window },
}) => {
  await expect(window.page.locator('meta[http-equiv]')).toHaveAttribute(
    'content',
    "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; font-src 'self'; img-src 'self' data:; worker-src 'self'; connect-src 'self'; frame-src http://*.localhost:*; base-uri 'none'; form-action 'none'",
  );
});

test('an opened workspace or trace runs no page until its story is resumed, or the user asks', async ({
  sandbox,
}) => {
  const first = await launchDesktop(sandbox);
  await twoPages(first.window, first.client, sandbox.workspace).finally(first.close);
  const { window, client, close } = await launchDesktop(sandbox);
  try {
    const surface = window.stage.surface('x');
    await expect(surface).toContainText(/is not running[^]*"x"/);
    await expect(window.page.locator('iframe')).toHaveCount(0);
    let text = '';
    for (let cursor; cursor !== null;) {
      const piece = await client.call('trace.export', { story: 's', cursor });
      text = text + piece.text;
      cursor = piece.cursor;
    }
    await client.call('story.resume', { story: 's' });
    await expect(surface.frame().locator('output')).toHaveText('"x"');

    await window.selectStory((await client.call('trace.import', { text })).story!);
    await expect(surface).toContainText('is not running');
    await expect(surface.locator('iframe')).toHaveCount(0);
    await surface.getByRole('button', { name: 'Show the page' }).click();
    await expect(surface.frame().locator('output')).toHaveText('"x"');
    expect(await inPage(window, 'x', "tap('choose').catch(({ message }) => message)")).toContain(
      'cannot tap',
    );
    // Only a person's tap is worth a message.
    const message = window.page.getByText('This page is only being looked at');
    await expect(message).toHaveCount(0);
    await surface.frame().getByRole('button', { name: 'Choose' }).click();
    await expect(message).toBeVisible();
  } finally {
    await close();
  }
});
