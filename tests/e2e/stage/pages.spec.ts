import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { createServer } from 'vite';
import { pageBlock, PAGE, showing } from '../../support/pages.js';
import { expect, expectMapToWork, test, writeFiles } from '../fixtures.js';
import { addPageModules, inPage } from './page-fixtures.js';

test("the example's map works in Electron", async ({ desktop: { window } }) => {
  await expectMapToWork(window);
});

test("the example's map works in the browser console", async ({ browserConsole }) => {
  await expectMapToWork(browserConsole);
});

test('a page keeps its document, scroll and focus through shows, layouts, screens and other stories', async ({
  desktop,
}) => {
  const { window, client, workspace } = desktop;
  const { page, stage, timeline } = window;
  await addPageModules(window, workspace);
  await client.addModule('s', 'x', showing('aa', pageBlock(1)));
  const frame = stage.surface('x').frame();
  await frame.getByLabel('Note').fill('half a word');
  await inPage(window, 'x', 'scrollTo(0, 300)');
  const state = () => inPage(window, 'x', '[born, scrollY, document.activeElement.value]');
  const before = await state();
  expect(before).toEqual([expect.any(Number), 300, 'half a word']);

  await client.addModule(
    's',
    'x',
    showing('aa', { type: 'heading', text: 'Above' }, pageBlock(2), { type: 'text', text: 'Below' }),
  );
  await expect(frame.locator('output')).toHaveText('2');
  expect(await inPage(window, 'x', 'document.hasFocus()')).toBe(true);
  for (const name of ['Stage', 'Timeline', 'Both'])
    await page.getByRole('tab', { name, exact: true }).click();
  expect(await state()).toEqual(before);
  await client.call('story.addModule', {
    story: 's',
    as: ['x'],
    name: 'y',
    intent: showing('ab'),
    surface: { arrangement: 'sequential' },
  });
  await expect(stage.surface('x')).toBeHidden();
  await stage.root.getByRole('group', { name: 'Surfaces behind' }).getByRole('button').click();
  await timeline.rows.first().click();
  await expect(frame.locator('output')).toHaveText('1');
  await page.getByRole('button', { name: 'Back to now' }).click();
  await expect(frame.locator('output')).toHaveText('2');
  expect((await state()).slice(0, 2)).toEqual(before.slice(0, 2));

  await window.show('Manifests');
  await expect(stage.root).toBeHidden();
  await window.show('Scenarios');
  await client.addModule('other', 'x', showing('aa', pageBlock('other')));
  await window.selectStory('other');
  await expect(frame.locator('output')).toHaveText('"other"');
  await expect(page.getByText('Above', { exact: true })).toHaveCount(0);
  await window.selectStory('s');
  await expect(frame.getByLabel('Note')).toHaveValue('half a word');
  expect((await state()).slice(0, 2)).toEqual(before.slice(0, 2));
  await stage.surface('x').getByRole('group').focus();
  await page.keyboard.press('Tab');
  await expect(stage.surface('x').locator('iframe')).toBeFocused();
  await expect(desktop.story('s').instance('x')).toHavePageData('main', 2);
  await expect(desktop.story('s').instance('x')).not.toHavePageData('main', 1);
  expect(await desktop.story('s').instance('x').tapPage('main', 'choose', [1])).toEqual({
    got: { id: 'choose', value: [1] },
  });
});

test('a replacement loads anew, under its placeholder until it draws', async ({
  desktop: { window, client, workspace },
}) => {
  await addPageModules(window, workspace);
  await client.addModule('s', 'x', showing('ab', pageBlock('first')));
  await expect(window.stage.surface('x').frame().locator('output')).toHaveText('"first"');
  let release!: () => void;
  const held = new Promise<void>((resolve) => {
    release = resolve;
  });
  await window.page.route('**/storyscope/page.js', (route) => held.then(() => route.continue()));
  await client.addModule('s', 'x', showing('aa', pageBlock('second')));
  const placeholder = window.stage.surface('x').getByRole('img', { name: 'Loading' });
  await expect(placeholder).toHaveCSS('background-color', 'rgb(18, 52, 86)');
  release();
  await expect(placeholder).toBeHidden();
  await expect(window.stage.surface('x').frame().locator('output')).toHaveText('"second"');
});

test('a tap resolves to its result or fails by name, and the page is told the theme', async ({
  desktop: { window, client, workspace },
}) => {
  await addPageModules(window, workspace);
  await client.addModule('s', 'x', showing('aa', pageBlock(1)));
  await expect(window.stage.surface('x').frame().locator('output')).toHaveText('1');
  expect(await inPage(window, 'x', "tap('choose', [null])")).toEqual({
    got: { id: 'choose', value: [null] },
  });
  const statusOf = (call: string) => inPage(window, 'x', `${call}.catch(({ status }) => status)`);
  expect(await statusOf("tap('fail')")).toBe('HANDLER_REJECTED');
  expect(await statusOf("tap('choose', 'x'.repeat(6e6))")).toBe('LIMIT_EXCEEDED');
  expect(await statusOf("tap('choose', JSON.parse('['.repeat(200) + ']'.repeat(200)))")).toBe(
    'LIMIT_EXCEEDED',
  );
  for (const colorScheme of ['dark', 'light'] as const) {
    await window.page.emulateMedia({ colorScheme });
    await expect(window.stage.surface('x').frame().locator('html')).toHaveAttribute(
      'data-theme',
      colorScheme,
    );
    expect(await inPage(window, 'x', 'new Promise(onTheme)')).toBe(colorScheme);
  }
});

test("an error in a page's HTML leads to its line, and fixing it there reloads only the page", async ({
  desktop: { window, client, workspace },
}) => {
  await addPageModules(window, workspace, {
    'aa/ui/index.html': '<p>Broken</p>\n<script>null.x</script>',
    'storyscope.json': { modules: { aa: { reload: true } } },
  });
  await client.addModule('s', 'x', showing('aa', pageBlock(1)));
  await window.stage.show();
  await window.logs.getByRole('link', { name: 'aa/ui/index.html:2:' }).first().click();
  await expect(window.editor.input).toHaveAccessibleName('Editor for aa/ui/index.html');
  await expect(window.page.getByText('Saving reloads each page that has loaded it.')).toBeVisible();
  await window.editor.setText('<p>Fixed</p>');
  await window.editor.save();
  await window.page.getByRole('tablist', { name: 'View' }).getByRole('tab', { name: 'Stor' }).click();
  await expect(window.stage.surface('x').frame().getByText('Fixed')).toBeVisible();
  expect((await client.events('s')).filter(({ kind }) => kind === 'redelivery')).toEqual([]);
});

test('its console and errors reach the log, a missing file is said, and a save reloads it', async ({
  desktop: { window, client, workspace },
}) => {
  await addPageModules(window, workspace, {
    'aa/ui/index.html': `${PAGE}<script type="module" src="app.js"></script>`,
  });
  await client.addModule('s', 'x', showing('aa', pageBlock(1)));
  const surface = window.stage.surface('x');
  await expect(surface.getByRole('status')).toContainText('app.js could not be loaded');
  writeFiles(workspace, { 'aa/ui/app.js': "console.log('hello', { n: 1 });\nnull.x;" });
  await expect(surface.getByRole('status').filter({ hasText: 'app.js' })).toBeHidden();
  await expect(window.logs).toContainText('[page main] hello {"n":1}');
  await expect(window.logs).toContainText(/Uncaught TypeError/);
  await expect(window.logs.getByRole('link', { name: 'aa/ui/app.js:2:6' }).first()).toBeVisible();
  rmSync(join(workspace, 'aa/ui/index.html'));
  await expect(surface).toContainText('aa/ui/index.html does not exist');
  writeFiles(workspace, { 'aa/ui/index.html': '<p>Back again</p>' });
  await expect(surface.frame().getByText('Back again')).toBeVisible();
  expect(
    await client.events('s').then((events) => events.filter(({ kind }) => kind === 'redelivery')),
  ).toEqual([]);
});

test('its DevTools are one click away', async ({ desktop: { window, client, workspace, app } }) => {
  await addPageModules(window, workspace);
  await client.addModule('s', 'x', showing('aa', pageBlock(1)));
  await expect(window.stage.surface('x').frame().locator('output')).toHaveText('1');
  await window.stage.surface('x').getByRole('button', { name: "Open the page's DevTools" }).click();
  // All the text of DevTools, which is in shadow roots.
  const allText = `(function text(node) {
    return node.localName === 'style' ? '' : node.data ?? [...(node.shadowRoot?.childNodes ?? []), ...node.childNodes].map(text).join('');
  })(document.body)`;
  await expect
    .poll(
      () =>
        app.evaluate(
          ({ BrowserWindow }, code) =>
            BrowserWindow.getAllWindows()[0].webContents.devToolsWebContents?.executeJavaScript(code),
          allText,
        ),
      { timeout: 30_000 },
    )
    .toMatch(/<iframe.*Page main/);
});

test('Vite serves a page with hot reload, and is said to have stopped', async ({
  desktop: { window, client, workspace },
}) => {
  const source = (word: string) => `import { onData, tap } from 'storyscope/page';
    const word: string = '${word}';
    onData<number>((data) => (document.querySelector('output')!.textContent = word + data));
    document.querySelector('button')!.onclick = () => void tap('choose', 1);
    import.meta.hot?.accept();`;
  await addPageModules(window, workspace, {
    'aa/ui/index.html':
      '<!doctype html><output></output><button>Choose</button><script>born = Math.random()</script><script type="module" src="/main.ts"></script>',
    'aa/ui/main.ts': source('old'),
  });
  const vite = await createServer({
    root: join(workspace, 'aa/ui'),
    configFile: false,
    logLevel: 'silent',
    server: { host: '127.0.0.1', port: 0 },
  });
  try {
    await vite.listen();
    writeFiles(workspace, {
      'storyscope.json': { modules: { aa: { pageServer: vite.resolvedUrls!.local[0] } } },
    });
    await expect.poll(async () => (await client.call('workspace.get', {})).tour).toBeFalsy();
    await client.addModule('s', 'x', showing('aa', pageBlock(1)));
    await window.stage.show();
    const frame = window.stage.surface('x').frame();
    await expect(frame.locator('output')).toHaveText('old1', { timeout: 30_000 });
    await expect.poll(() => vite.ws.clients.size).toBe(1);
    const born = await inPage(window, 'x', 'born');
    writeFiles(workspace, { 'aa/ui/main.ts': source('new') });
    await expect(frame.locator('output')).toHaveText('new1');
    expect(await inPage(window, 'x', 'born')).toBe(born);
    await frame.getByRole('button').click();
    await expect(window.timeline.rows.last()).toContainText(/tapped\s*choose/);
  } finally {
    await vite.close();
  }
  await expect(window.stage.surface('x')).toContainText(/development server at .* is not running/);
});

test('a page that cannot start, or goes where nothing is, says why on its surface', async ({
  desktop: { window, client, workspace },
}) => {
  const pages = {
    'nope.js could not be loaded': `<script type="module">import './nope.js'</script>`,
    'app.ts could not be loaded. A browser cannot run it as it is': `<script type="module" src="app.ts"></script>`,
    'failed as it started. Uncaught SyntaxError': '<script>let = = 1</script>',
    // With nothing to fetch, it has loaded before its data comes.
    'failed as it started. Uncaught TypeError': `<script>window[Symbol.for('storyscope.page')].onData(() => null.x)</script>`,
    'failed as it started. Uncaught RangeError': `<script type="module">
      import { onData } from '/storyscope/page.js';
      onData(async () => Array(-1));
      </script>`,
    'import "/storyscope/page.js"': `<script type="module">import 'storyscope/page'</script>`,
    'has no /gone.html': `<script>location = 'gone.html'</script>`,
    'sent a POST': '<form method="post"></form><script>document.forms[0].submit()</script>',
  };
  const files = Object.values(pages).map((html, index) => [`aa/ui/${index}.html`, html]);
  await addPageModules(window, workspace, { ...Object.fromEntries(files), 'aa/ui/app.ts': 'let a: number;' });
  for (const [index, words] of Object.keys(pages).entries()) {
    await client.addModule('s', 'x', showing('aa', pageBlock(1, { src: `ui/${index}.html` })));
    await expect(window.stage.surface('x').getByRole('status').filter({ hasText: words })).toBeVisible();
  }
});

test("a router's address gets the page", async ({ desktop: { window, client, workspace } }) => {
  await addPageModules(window, workspace);
  await client.addModule('s', 'x', showing('aa', pageBlock(1)));
  const frame = window.stage.surface('x').frame();
  await expect(frame.locator('output')).toHaveText('1');
  await inPage(window, 'x', "document.body.innerHTML = '<a href=/orders/7>Order</a>'");
  await frame.getByRole('link').click();
  await expect(frame.locator('output')).toHaveText('1');
});

test('a page that taps as it loads does not add a tap to a scenario that is run in the window', async ({
  desktop: { window, client, workspace },
}) => {
  const file = 'load.scenario.yaml';
  const steps = [
    { add: { name: 'x', ...showing('aa', pageBlock(1)) } },
    { tap: { in: 'x', page: 'main', on: 'loaded' } },
  ];
  await addPageModules(window, workspace, {
    'aa/ui/index.html': `${PAGE}<script type="module">tap('loaded').catch(({ message }) => (document.body.textContent = message))</script>`,
    [file]: { version: 1, steps },
  });
  await expect(() => client.call('scenario.run', { file, through: 0 })).toPass();
  await expect(window.stage.surface('x').frame().locator('body')).toContainText('does not tap by itself');
  await client.call('scenario.run', { file });
  await expect.poll(async () => (await client.call('scenario.get', { file })).state).toBe('passed');
  expect((await client.events('load (run)')).filter(({ kind }) => kind === 'tap')).toHaveLength(1);
});
