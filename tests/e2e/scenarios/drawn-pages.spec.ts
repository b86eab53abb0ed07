// What QA does in the window with a scenario that draws its pages.
import { parse } from 'yaml';
import { opening, pagesModule } from '../../support/pages.js';
import { audit } from '../audit.js';
import { expect, read, test, writeFiles } from '../fixtures.js';
import { panelOf } from '../scenario-panel.js';

const PASSWORD = "it's #1 secret";
const login = (greeting: string) =>
  pagesModule({
    login: `<h1>Shop</h1><form onsubmit="event.preventDefault(); say('${greeting}'); tap('in', $('input').value)">
      <label>Pass phrase <input type="password"></label> <button>Sign in</button></form>
      <button onclick="say('Basket is empty')">Basket</button>`,
  });

test('a password is kept in .env, the Stage shows the run, and a text in it can be expected and accepted', async ({
  desktop: { window, client, workspace },
}) => {
  const { page, stage, timeline } = window;
  const file = 'scenarios/s.scenario.yaml';
  const state = page.getByRole('status', { name: 'State of the run' });
  const surface = stage.surface('x');
  writeFiles(workspace, login('Welcome'));
  await expect(window.index.module('w')).toBeVisible();
  await client.addModule('s', 'x', opening('login'));
  await stage.show();
  await surface.frame().getByLabel('Pass phrase').pressSequentially(PASSWORD);
  await surface.frame().getByRole('button', { name: 'Sign in' }).click();
  await expect(timeline.pageRows).toHaveText([/typed.*Pass phrase.*••••••••/, /clicked.*Sign in/]);
  await expect(timeline.rows.last()).toContainText('[secret:PASS_PHRASE]');
  await timeline.pageRows.last().click();
  await expect(timeline.inspector).toContainText(/What it caused[^]*in the handler of x/);
  await surface.getByRole('button', { name: 'Show what it said' }).click();
  await expect(surface.getByRole('group', { name: 'What the page said' })).toContainText(
    /Pass phrase.*••••••••/,
  );
  await page.getByRole('button', { name: 'Back to now' }).click();
  expect((await client.call('trace.export', { story: 's' })).text).not.toContain('#1 secret');

  await page.getByRole('button', { name: 'Save as scenario' }).click();
  await page.getByRole('dialog').getByLabel('Name of the secret').fill('SHOP_PASSWORD');
  await audit(page, 'keeping a password');
  await page.getByRole('dialog').getByRole('button', { name: 'Save' }).click();
  await expect(page.getByText('The password is kept in .env as SHOP_PASSWORD.')).toBeVisible();
  expect(read(workspace, '.env')).toBe(`SHOP_PASSWORD=\`${PASSWORD}\`\n`);
  expect(read(workspace, file)).toContain('text: "${env.SHOP_PASSWORD}"');
  expect(read(workspace, file)).not.toContain('#1 secret');

  await page.getByRole('button', { name: 'Run', exact: true }).click();
  await expect(state).toHaveText('passed');
  await expect(surface.locator('iframe')).toHaveCount(0);
  await page
    .getByRole('button', { name: /Type .* into "Pass phrase"/ })
    .first()
    .click();
  await surface.getByRole('group', { name: 'A picture of the page' }).getByText('Basket').click();
  await page
    .getByRole('dialog')
    .getByRole('button', { name: /^(Expect|Add)/ })
    .click();
  await expect.poll(() => JSON.stringify(parse(read(workspace, file)).steps[1].expect)).toContain('Basket');

  writeFiles(workspace, login('Welcome back'));
  await page.getByRole('button', { name: 'Run', exact: true }).click();
  await expect(state).toHaveText('failed');
  await audit(page, 'a page that differs');
  await page.getByRole('button', { name: 'Accept', exact: true }).click();
  await expect(state).toHaveText('passed', { timeout: 30_000 });
  expect(read(workspace, file)).toContain('text: Welcome back');

  await client.call('scenario.run', { file, through: 0, record: true });
  await surface.frame().getByRole('button', { name: 'Basket' }).click();
  await expect(surface.frame().getByText('Basket is empty')).toBeVisible();
  await client.call('scenario.edit', { file, edit: { kind: 'recorded' } });
  expect(parse(read(workspace, file)).steps[1]).toMatchObject({
    tap: { in: 'x', on: 'Basket' },
    expect: { view: expect.arrayContaining([{ text: 'Basket is empty' }]) },
  });
});

test('a broken page has a row, and fails only a scenario that draws it', async ({ desktop }) => {
  const { window, client, workspace } = desktop;
  const { page, stage, timeline } = window;
  const steps = [
    { add: { name: 'x', ...opening('broken') } },
    { check: 'Look' },
    { expect: { sound: true } },
  ];
  writeFiles(workspace, {
    ...pagesModule({ broken: '<p>Hello</p><script>null.x</script>' }),
    'old.scenario.yaml': { version: 2, steps },
  });
  await expect(window.index.module('w')).toBeVisible();
  await client.addModule('s', 'x', opening('broken'));
  await stage.show();
  await timeline.pageRows.filter({ hasText: /page failed.*Uncaught TypeError/ }).click();
  await expect(timeline.inspector).toContainText(/The page failed[^]*w\/ui\/broken.html:\d+/);
  expect((await client.call('scenario.record', { story: 's', name: 'new' })).notes).toEqual([
    expect.stringMatching(/^The page of x failed at w.* A replay fails there too/),
  ]);

  const file = 'old.scenario.yaml';
  await panelOf(desktop).open('old');
  await page.getByRole('button', { name: 'Run', exact: true }).click();
  await expect(timeline.pageRows).toHaveCount(1);
  await client.call('scenario.answer', { file, verdict: 'passed' });
  await expect(page.getByRole('status', { name: 'State of the run' })).toHaveText('passed');
  await expect(page.getByText('Pages were not drawn')).toBeVisible();
});

test('a surface can be maximised or sized, its page keeps its state and storage, and a recording has that size', async ({
  browserConsole: { page, stage, index, timeline },
  host: { client, workspace },
}) => {
  writeFiles(
    workspace,
    pagesModule({
      a: `<input aria-label="Note"><script>say('Visit ' + (localStorage.n = Number(localStorage.n ?? 0) + 1))</script>`,
    }),
  );
  await expect(index.module('w')).toBeVisible();
  for (const name of ['x', 'y']) {
    await client.addModule('s', name, opening('a'));
    await stage.show();
    await expect(
      stage
        .surface(name)
        .frame()
        .getByText(`Visit ${name === 'x' ? 1 : 2}`),
    ).toBeVisible();
  }
  const frame = stage.surface('x').frame();
  const size = () => frame.locator('html').evaluate(() => [innerWidth, innerHeight]);
  await frame.getByLabel('Note').fill('kept');
  const [width, height] = await size();
  await page.getByRole('button', { name: 'Maximise x' }).click();
  await expect(stage.surface('y')).toBeHidden();
  await expect
    .poll(async () => Math.min((await size())[0] / width, (await size())[1] / height))
    .toBeGreaterThan(1.5);
  await page.getByRole('button', { name: 'Size of the page in x' }).click();
  await page.getByRole('menuitem', { name: 'Phone' }).click();
  await expect.poll(size).toEqual([375, 667]);
  await audit(page, 'a page with a size');
  await page.getByRole('button', { name: 'Restore x' }).click();
  await expect(timeline.grid).toBeVisible();
  await expect(frame.getByLabel('Note')).toHaveValue('kept');
  await frame.getByLabel('Note').fill('sized');
  const { file } = await client.call('scenario.record', { story: 's', name: 'a' });
  expect(read(workspace, file)).toContain('{ in: x, width: 375, height: 667 }');
});
