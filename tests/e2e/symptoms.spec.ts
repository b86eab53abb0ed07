// Six bugs are planted in a shop, and each is followed from its row to its cause.
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { audit } from './audit.js';
import { expect, puppet, read, test, writeFiles } from './fixtures.js';

test.use({ workspace: fileURLToPath(new URL('../support/shop', import.meta.url)) });

const order = (value: string) => ({
  action: 'shop.order',
  parameters: { item: { type: 'shop.Item', value } },
});

test.describe('at 1024x680', () => {
  test.beforeEach(({ desktop }) => desktop.window.page.setViewportSize({ width: 1024, height: 680 }));

  test('a throw leads to its line, which is fixed there', async ({
    desktop: { window, client },
    sandbox,
  }) => {
    const { timeline, editor } = window;
    await client.addModule('shop', 'cart', order('Cake')).catch(() => undefined);
    await timeline.rows.filter({ hasText: 'threw' }).click();
    const error = timeline.inspector.getByRole('region', { name: 'Error' });
    await expect(error).toContainText(/TypeError\s*Cannot read properties of undefined/);
    await expect(error.locator('[aria-current]')).toHaveText(/14\s*return euros \+ taxes\[item\]\.rate/);
    await expect(error.locator('[aria-current]')).toBeInViewport();
    await audit(window.page, 'a throw');
    await error.getByRole('button', { name: 'cart/main.ts:14' }).click();

    await expect(editor.root.locator('.active-line-number')).toHaveText('14');
    await editor.summary.getByRole('checkbox', { name: 'Reload on save' }).check();
    await editor.setText(
      read(sandbox.workspace, 'cart/main.ts').replace('taxes[item].rate', '(taxes[item]?.rate ?? 0)'),
    );
    await editor.save();
    await window.show('Story');
    await expect(timeline.rows.filter({ hasText: 'reloaded' })).toContainText(/\d m?s$/);
    await expect(timeline.rows.filter({ hasText: 'threw' })).toHaveCount(1);
  });

  test("a throw in a Python child is reached from its parent's row, and from the log", async ({
    desktop: { window, client },
  }) => {
    const { timeline, editor, logs } = window;
    await client.addModule('shop', 'cart', order('Soup')).catch(() => undefined);
    await timeline.intentsTo('cart').click();
    const error = timeline.inspector.getByRole('region', { name: 'Error' });
    await expect(error.getByRole('listitem')).toHaveText([/cart\/main\.ts:21/, /prices\/main\.py:17/]);
    await expect(error).toContainText(/Caused by KeyError\s*'Soup'/);
    const debug = timeline.inspector.getByRole('button', { name: 'Debug this intent' });
    await expect(debug).toBeVisible();
    await timeline.intentsTo('cart/prices').click();
    await expect(debug).toBeHidden();
    await timeline.intentsTo('cart').click();

    await window.page.getByRole('searchbox', { name: 'Filter logs' }).fill('line 17');
    await logs
      .getByRole('link', { name: /prices\/main\.py", line 17$/ })
      .first()
      .click();
    await expect(editor.root.getByRole('button', { name: 'prices/main.py', exact: true })).toBeVisible();
    await expect(editor.root.locator('.active-line-number')).toHaveText('17');
  });

  test('a wrong value is debugged in DevTools, paused in the TypeScript handler', async ({
    desktop: { window, client, app },
  }) => {
    const { page, timeline } = window;
    expect((await client.addModule('shop', 'cart', order('Tea'))).result).toEqual({ total: 3.1 });
    await timeline.intentsTo('cart').click();
    const opened = app.waitForEvent('window');
    await timeline.inspector.getByRole('button', { name: 'Debug this intent' }).click();
    const devtools = await opened;
    await expect(devtools.locator('.cm-executionLine')).toContainText('const { parameters } = intent;');
    await expect(devtools.locator('.cm-content').first()).toContainText('result as { euros: number }');
    await expect(devtools.locator('.call-frame-item').first()).toContainText(/onIntent\s*main\.ts:19/);
    await expect(page.getByRole('group', { name: 'Paused in a handler' })).toContainText(
      'cart is paused at cart/main.ts:19',
    );
    await expect(timeline.lane('cart')).toContainText('paused');
    await expect(timeline.intentsTo('cart').last()).toContainText('waiting…');

    await devtools.getByRole('button', { name: /^Resume script execution/ }).click();
    await expect(page.getByRole('group', { name: 'Paused in a handler' })).toBeHidden();
    await expect(timeline.intentsTo('cart').last()).toContainText(/reused ×2.*\d m?s$/);

    // After a restart, the same window is on the new process; closing it lets the handler go on.
    await client.call('story.restartModule', { story: 'shop', path: ['cart'] });
    await timeline.inspector.getByRole('button', { name: 'Debug this intent' }).click();
    await expect(devtools.locator('.cm-executionLine')).toContainText('const { parameters } = intent;');
    await devtools.close();
    await expect(timeline.rows.filter({ hasText: 'waiting…' })).toHaveCount(0);

    // Where DevTools does not load, the link for Chrome is offered, and the handler stays paused.
    await app.evaluate(({ app, dialog }) => {
      dialog.showMessageBox = async () => ({ response: 0, checkboxChecked: false });
      app.once('web-contents-created', (_event, contents) => {
        const load = contents.loadURL.bind(contents);
        contents.loadURL = () => load('absent://devtools/');
      });
    });
    await timeline.inspector.getByRole('button', { name: 'Debug this intent' }).click();
    await expect
      .poll(() => app.evaluate(({ clipboard }) => clipboard.readText()))
      .toMatch(/^devtools:.*&ws=127/);
    expect((await client.call('story.get', { story: 'shop' })).paused).toEqual(['cart']);
  });

  test('a race is drawn and said', async ({ desktop: { window, client }, sandbox }) => {
    const { stage, timeline } = window;
    const baking = join(sandbox.workspace, 'prices/baking');
    writeFileSync(baking, '');
    await client.addModule('shop', 'menu', { action: 'shop.browse' });
    await stage.show();
    await stage.tap('menu', 'Cake');
    await stage.tap('menu', 'Tea');
    await expect(stage.surface('menu')).toContainText('Tea costs 3');
    rmSync(baking);
    await expect(stage.surface('menu')).toContainText('Cake costs 4');

    await window.page.getByRole('tab', { name: 'Timeline' }).click();
    const tea = timeline.rows.filter({ hasText: /tapped\s*Tea/ });
    await expect(tea).toContainText('overtook');
    await expect(tea.locator('.span[data-level="1"]')).toHaveCount(1);
    await timeline.rows.filter({ hasText: "Cake's handler overwrote Tea's view" }).click();
    await timeline.inspector.locator('.note').getByRole('button').click();
    await expect(tea).toHaveAttribute('aria-selected', 'true');
  });

  test('a slow tap names the handler that took the time', async ({
    desktop: { window, client },
    sandbox,
  }) => {
    const { timeline } = window;
    const baking = join(sandbox.workspace, 'prices/baking');
    const tap = (id: string) => client.call('view.tap', { story: 'shop', path: ['menu'], id });
    await client.addModule('shop', 'menu', { action: 'shop.browse' });
    writeFileSync(baking, '');
    const tapped = tap('Cake');
    await timeline.rows.filter({ hasText: 'tapped' }).click();
    const caused = timeline.inspector.getByRole('region', { name: 'What it caused' });
    await expect(caused.getByRole('listitem')).toHaveText([
      /menu\s*Cake\s*waiting…/,
      /prices\s*price\s*waiting…/,
    ]);
    // The cake bakes until that has taken longer than all else.
    await expect
      .poll(async () => {
        const [, { phases }] = (
          await client.call('story.effects', {
            story: 'shop',
            seq: (await client.events('shop')).find(({ kind }) => kind === 'tap')!.seq,
          })
        ).effects;
        return phases.length === 2 && phases[1].to > 3 * phases[1].from;
      })
      .toBe(true);
    rmSync(baking);
    await tapped;
    await expect(caused).toContainText(/The longest part is .* in the handler of prices/);
    await expect(caused.getByRole('img').nth(0)).toHaveAccessibleName(/waiting, .* own$/);
    await expect(caused.getByRole('img').nth(1)).toHaveAccessibleName(/launching, .* own$/);
    await audit(window.page, 'what a tap caused');
    await caused.getByRole('button', { name: /prices/ }).click();
    await expect(timeline.intentsTo('menu/prices')).toHaveAttribute('aria-selected', 'true');
  });

  test('stale state shows against a fresh instance', async ({ desktop: { window, client } }) => {
    const { timeline, page } = window;
    for (let round = 0; round < 2; round++) await client.addModule('shop', 'cart', order('Tea'));
    await timeline.intentsTo('cart').nth(1).click();
    await timeline.inspector.getByRole('button', { name: 'Send to a fresh instance' }).click();
    const fresh = timeline.inspector.getByRole('region', { name: 'In a fresh instance' });
    await expect(fresh.getByRole('listitem')).toHaveText([
      'result.total 6.2 → 3.1',
      'view.0.text "To pay: 6.2" → "To pay: 3.1"',
    ]);
    await expect(fresh.getByRole('listitem').last()).toBeInViewport();
    await expect(page.getByRole('list', { name: 'Stories' }).getByRole('listitem')).toHaveCount(1);
  });

  test('what worked yesterday opens at the first difference', async ({
    desktop: { window, client },
    sandbox,
  }) => {
    const { page, timeline } = window;
    for (const story of ['yesterday', 'today']) {
      await client.addModule(story, 'menu', { action: 'shop.browse' });
      for (let round = 0; round < 20; round++)
        await client.call('view.tap', { story, path: ['menu'], id: 'Cake' });
      await client.addModule(story, 'cart', order('Tea'));
      writeFileSync(join(sandbox.workspace, 'prices/prices.json'), '{ "Cake": 4, "Tea": 30 }');
    }
    await window.selectStory('today');
    await page.getByRole('button', { name: 'Story actions' }).click();
    await page.getByRole('menuitem', { name: 'Compare with yesterday' }).click();
    const selected = page.getByRole('grid', { name: 'Comparison' }).getByRole('row', { selected: true });
    await expect(selected.getByRole('gridcell')).toHaveText([
      /prices\s*answered\s*euros 3$/,
      /prices\s*answered\s*euros 30$/,
    ]);
    await expect(selected).toBeInViewport({ ratio: 0.95 });
    await expect(timeline.inspector.getByRole('listitem')).toHaveText('result.euros 3 → 30');
    await audit(page, 'a comparison');

    await page.getByRole('button', { name: 'Next difference' }).click();
    await expect(page.getByRole('status').filter({ hasText: 'Difference' })).toHaveText('Difference 2 of 3');
    await page.getByRole('button', { name: 'Previous difference' }).click();
    await timeline.inspector.getByRole('button', { name: 'Show in yesterday' }).click();
    await expect(timeline.grid.getByRole('row', { selected: true })).toContainText('to cart/prices');
    await expect(timeline.inspector.getByRole('region', { name: 'Result' })).toContainText(/euros: 3$/);

    await client.call('module.stub', { module: 'menu', stub: {} });
    for (const story of ['monday', 'tuesday', 'wednesday'])
      await client.addModule(story, 'menu', { action: 'shop.browse' });
    await window.selectStory('today');
    await page.getByRole('button', { name: 'Stop comparing' }).click();
    await page.getByRole('button', { name: 'Story actions' }).click();
    await page.getByRole('menuitem', { name: 'Compare with another story' }).click();
    await page.getByPlaceholder('Search stories…').fill('yester');
    await page.getByRole('option').hover();
    await page.mouse.move(0, 0);
    await page.keyboard.press('Enter');
    await expect(timeline.inspector.getByRole('button', { name: 'Show in yesterday' })).toBeVisible();
    await client.call('story.delete', { story: 'yesterday' });
    await expect(
      page.getByText('The comparison has ended, because “yesterday” was deleted.').first(),
    ).toBeVisible();
    await expect(page.getByRole('button', { name: /^Show in/ })).toHaveCount(0);
    await expect(timeline.grid).toBeVisible();
  });
});

test('the palette opens a source, which follows the disk', async ({ desktop: { window }, sandbox }) => {
  await window.editor.open('menu/main.ts');
  await expect(window.editor.summary).toContainText('a source of menu');
  writeFileSync(join(sandbox.workspace, 'menu/main.ts'), '// rewritten elsewhere');
  await expect(window.editor.root).toContainText(/rewritten\selsewhere/);
});

test('a running instance is debugged as it is', async ({ desktop: { window, client, app } }) => {
  await client.addModule('shop', 'cart', order('Tea'));
  await window.timeline.lane('cart').click();
  const opened = app.waitForEvent('window');
  await window.timeline.inspector.getByRole('button', { name: 'Debug', exact: true }).click();
  await opened;
  await expect
    .poll(async () => (await client.call('story.logs', { story: 'shop' })).lines)
    .toContainEqual(expect.objectContaining({ stream: 'host', text: 'Debugger attached.' }));
  await window.timeline.inspector.getByRole('button', { name: 'Copy VS Code configuration' }).click();
  const { inspector } = (await client.call('story.get', { story: 'shop' })).instances[0];
  await expect
    .poll(() => app.evaluate(({ clipboard }) => clipboard.readText()))
    .toContain(`"port": ${new URL(inspector!).port}`);
  expect(await client.addModule('shop', 'cart', order('Tea'))).toMatchObject({
    outcome: 'reused',
    result: { total: 6.2 },
  });
});

test('the browser console gives the link to a paused handler', async ({
  browserConsole: { page, timeline },
  host: { client },
}) => {
  await page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
  await client.addModule('shop', 'cart', order('Tea'));
  await timeline.intentsTo('cart').click();
  await timeline.inspector.getByRole('button', { name: 'Debug this intent' }).click();
  const banner = page.getByRole('group', { name: 'Paused in a handler' });
  await banner.getByRole('button', { name: 'Copy DevTools link' }).click();
  await expect
    .poll(() => page.evaluate('navigator.clipboard.readText()'))
    .toMatch(/^devtools:.*ws=127\.0\.0\.1:\d+\//);
  await banner.getByRole('button', { name: 'Continue' }).click();
  await expect(timeline.intentsTo('cart').last()).toContainText(/reused ×2.*\d m?s$/);
});

test('the inspector shows the entity that an intent was sent, not what it has become', async ({
  desktop: { window, workspace, client },
}) => {
  writeFiles(workspace, puppet('greeter', { greet: { who: 'person' } }));
  await expect(window.index.module('greeter')).toBeVisible();
  const { reference } = await client.call('entity.create', {
    story: 's',
    type: 'person',
    data: { name: 'Fox' },
  });
  await client.addModule('s', 'x', { action: 'greet', parameters: { who: { entity: reference } } });
  await client.call('entity.set', { story: 's', reference, data: { name: 'Otter' } });
  await window.timeline.rows.filter({ hasText: 'greet' }).click();
  const parameters = window.page.getByRole('region', { name: 'Parameters' });
  await expect(parameters.getByRole('group', { name: 'who' })).toContainText(/person.*Fox/);
});
