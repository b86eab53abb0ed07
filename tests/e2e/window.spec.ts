import { execFileSync } from 'node:child_process';
import { dirname } from 'node:path';
import { createSandbox, launchDesktop } from 'storyscope/playwright';
import {
  CLI,
  EXAMPLE,
  expect,
  IS_POSIX,
  NAVIGATE,
  playTour,
  puppet,
  run,
  script,
  test,
  writeFiles,
} from './fixtures.js';

test('the renderer is sandboxed, isolated, under a CSP, and cannot navigate away', async ({
  desktop: { app, window },
}) => {
  const { page } = window;
  const preferences = await app.evaluate(({ BrowserWindow }) =>
    BrowserWindow.getAllWindows()[0].webContents.getLastWebPreferences(),
  );
  expect(preferences).toMatchObject({ sandbox: true, contextIsolation: true, nodeIntegration: false });
  expect(await page.evaluate(() => [typeof require, typeof process, open('about:blank')])).toEqual([
    'undefined',
    'undefined',
    null,
  ]);

  await page.evaluate(() =>
    document.head.append(
      Object.assign(document.createElement('script'), { textContent: 'window.injected = true' }),
    ),
  );
  expect(await page.evaluate(() => 'injected' in globalThis)).toBe(false);
  await expect.poll(() => window.errors).toEqual([expect.stringContaining('Content Security Policy')]);
  window.errors.length = 0;

  const prevented = await app.evaluate(({ BrowserWindow }) => {
    const { webContents } = BrowserWindow.getAllWindows()[0];
    void webContents.executeJavaScript("location.href = 'elsewhere.html'");
    return new Promise((resolve) =>
      webContents.once('will-navigate', (event) => resolve(event.defaultPrevented)),
    );
  });
  expect(prevented).toBe(true);
});

test('bad input is named where the user is looking', async ({ desktop: { window, workspace } }) => {
  const { page, composer, timeline, index, problems } = window;
  writeFiles(workspace, {
    ...puppet('a'),
    'broken/meta/module': '{"binary": "x",\n "action": }',
    'ghost/meta/module': { binary: 'gone.mjs', action: 'ghost', parameters: [] },
  });
  await expect(index.module('broken')).toContainText('Not indexed: 1 error');
  await page.getByRole('tab', { name: 'Problems' }).click();
  await expect(problems).toContainText('broken/meta/module:2:12');

  await composer.compose(NAVIGATE, { name: 'x' });
  await composer.value('end').fill('{lat: 1}');
  await expect(composer.forecast).toContainText('The value of “end” is not JSON');
  await expect(composer.root.getByRole('button', { name: 'Send', exact: true })).toBeDisabled();
  await composer.value('end').fill('{}');

  await composer.compose({ action: 'ghost' }, { name: 'x' });
  await expect(composer.forecast).toContainText('"gone.mjs" does not exist');
  await composer.send();
  await expect(composer.answer).toContainText('LAUNCH_FAILED');
  await expect(timeline.rows.first()).toContainText(/LAUNCH_FAILED: could not start ghost\. .*gone\.mjs/);

  await composer.compose(script('a', "console.error('out of cheese'); process.exit(7)"), { name: 'y' });
  await composer.send();
  await expect(composer.answer).toContainText(/MODULE_EXITED.*code 7.*out of cheese/s);
  await expect(timeline.lane('y')).toContainText('failed');
});

test('proxies over IPC: nested parameters are sent and resent through the real preload', async ({
  desktop: { window, workspace, client },
}) => {
  const { page, composer, timeline, index } = window;
  writeFiles(workspace, puppet('a', { nest: { tree: 'tree' } }));
  await expect(index.module('a')).toBeVisible();
  const intent = {
    action: 'nest',
    parameters: { tree: { type: 'tree', value: { a: [{ b: { c: [1, null, 'é'] } }] } } },
  };
  await composer.compose(intent, { name: 'x' });
  await composer.send();
  await timeline.rows.first().click();
  await page.getByRole('button', { name: 'Edit and resend' }).click();
  await composer.send();
  const results = (await client.events('story-1')).filter((event) => event.kind === 'result');
  expect(results.map(({ result }) => result.intent)).toEqual([intent, intent]);
});

test('"Copy as" gives a command that works, whatever the text holds', async ({
  desktop: { app, window, workspace },
}) => {
  test.skip(!IS_POSIX, 'It runs the command in sh.');
  const { page, composer, index } = window;
  writeFiles(workspace, {
    ...puppet('a'),
    'bin/storyscope': `#!/bin/sh\nexec "${process.execPath}" "${CLI}" "$@"\n`,
  });
  await expect(index.module('a')).toBeVisible();
  await composer.compose(script('a', 'return "it\'s $HOME `id`"'), { name: '-x y' });
  await composer.root.getByRole('button', { name: 'Copy as' }).click();
  await page.getByRole('menuitem', { name: 'CLI command' }).click();
  await expect(page.getByText('Copied the command.')).toBeVisible();
  const command = await app.evaluate(({ clipboard }) => clipboard.readText());
  const output = execFileSync('sh', ['-c', command], {
    encoding: 'utf8',
    env: { PATH: `${workspace}/bin` + ':/usr/bin:/bin' },
  });
  expect(output).toContain('launched -x y');
  expect(output).toContain("it's $HOME `id`");
});

test("modules run on the PATH's Node, and ELECTRON_RUN_AS_NODE is set only for those on our own binary", async ({
  desktop: { window, workspace, client },
}) => {
  writeFiles(workspace, {
    ...puppet('own'),
    ...puppet('other'),
    ...puppet('usual'),
    ...puppet('bare'),
    'storyscope.json': {
      modules: {
        own: { node: 'built-in' },
        other: { command: [process.execPath, 'main.mjs'], env: { MARK: '1' } },
        bare: { env: { PATH: workspace } },
      },
    },
  });
  await expect(window.index.module('own')).toBeVisible();
  await expect.poll(async () => (await client.call('workspace.get', {})).tour).toBeNull();
  await expect(window.index.module('other')).toBeVisible();
  const probe = 'return [Boolean(process.versions.electron), process.env.ELECTRON_RUN_AS_NODE ?? null]';
  expect((await client.addModule('s', 'own', script('own', probe))).result).toEqual([true, '1']);
  expect((await client.addModule('s', 'other', script('other', probe))).result).toEqual([false, null]);
  await expect(window.index.module('usual')).toBeVisible();
  await expect(window.index.module('bare')).toBeVisible();
  expect((await client.addModule('s', 'bare', script('bare', probe))).result).toEqual([true, '1']);
  expect((await client.addModule('s', 'usual', script('usual', probe))).result).toEqual([false, null]);

  const { result } = await client.addModule('s', 'usual', script('usual', 'return process.versions.node'));
  await window.timeline.lane('usual').click();
  await expect(window.timeline.inspector).toContainText(`Node ${result} `);
  await window.timeline.lane('bare').click();
  await expect(window.timeline.inspector).toContainText(/Node [\d.]+, Storyscope's own/);
});

test('parallel tests collide: two consoles run side by side', async ({ desktop }) => {
  const sandbox = createSandbox(EXAMPLE, true);
  writeFiles(sandbox.workspace, puppet('a'));
  const other = await launchDesktop(sandbox);
  try {
    await Promise.all([playTour(desktop.window), other.client.addModule('theirs', 'x', run('a'))]);
    await expect(desktop.window.page.getByRole('list', { name: 'Stories' }).getByRole('listitem')).toHaveText(
      [/dinner/],
    );
    await expect(other.window.page.getByRole('list', { name: 'Stories' }).getByRole('listitem')).toHaveText([
      /theirs/,
    ]);
  } finally {
    await other.close();
    sandbox.remove();
  }
});

test('a second click on a busy button does nothing', async ({ desktop: { window, client } }) => {
  const { page, timeline } = window;
  await client.addModule('s', 'x', NAVIGATE);
  await timeline.lane('x').click();
  const restart = page.getByRole('button', { name: 'Restart', exact: true });
  await restart.focus();
  await restart.evaluate((button: HTMLElement) => {
    button.click();
    button.click();
  });
  await expect(restart).not.toHaveAttribute('aria-busy');
  await expect(restart).toBeFocused();
  expect((await client.call('story.get', { story: 's' })).instances[0].lives).toHaveLength(2);
});

test('a story is created, stopped and deleted from the window', async ({ desktop: { window, client } }) => {
  const { page, composer, timeline } = window;
  await page.getByRole('button', { name: 'New story' }).click();
  await page.getByRole('textbox', { name: 'Story name' }).fill('<b>lunch</b>');
  await page.getByRole('button', { name: 'Create' }).click();
  await expect(page.getByRole('dialog')).toBeHidden();
  await composer.compose(NAVIGATE, { name: 'x' });
  await composer.send();
  await page.getByRole('button', { name: 'Stop', exact: true }).click();
  await expect(timeline.lane('x')).toContainText('stopped');
  expect((await client.call('story.list', {})).stories).toMatchObject([{ id: '<b>lunch</b>' }]);

  await page.getByRole('button', { name: 'Story actions' }).click();
  await page.getByRole('menuitem', { name: 'Delete story' }).click();
  await page.getByRole('button', { name: 'Delete', exact: true }).click();
  await expect(page.getByText('Nothing has happened yet')).toBeVisible();
});

test('Open Folder switches workspace, and the last one is then recent', async ({
  desktop: { app, window, workspace },
  sandbox,
}) => {
  const { page, index } = window;
  const other = `${sandbox.userData}/other`;
  writeFiles(other, puppet('a'));
  // Playwright cannot drive the system's own file chooser.
  await app.evaluate(({ dialog }, folder) => {
    dialog.showOpenDialog = async (...given: unknown[]) => {
      Object.assign(globalThis, { dialogOptions: given.at(-1) });
      return { canceled: false, filePaths: [folder] };
    };
  }, other);
  await page.getByRole('button', { name: 'Workspace example' }).click();
  await page.getByRole('menuitem', { name: 'Open folder' }).click();
  await expect(index.rows).toHaveText([/^a/]);
  await page.getByRole('button', { name: 'Workspace other' }).click();
  await page.getByRole('menuitem', { name: workspace }).click();
  await expect(index.module('maps')).toBeVisible();
  expect(await app.evaluate(() => globalThis.dialogOptions.defaultPath)).toBe(dirname(workspace));

  // This is how macOS opens a recent folder from the Dock. An AppImage says when its sandbox is off.
  await app.evaluate(({ app }, folder) => {
    process.env.APPIMAGE = 'Storyscope.AppImage';
    app.commandLine.appendSwitch('no-sandbox');
    app.emit('open-file', { preventDefault() {} }, folder);
  }, other);
  await expect(index.rows).toHaveText([/^a/]);
  await expect(page.getByText("runs without Chromium's sandbox")).toBeVisible();
});
