import { expect, puppet, run, script, test, writeFiles } from './fixtures.js';

const carrying = (value: unknown) => ({ action: 'carry', parameters: { data: { type: 'data', value } } });

test.beforeEach(async ({ desktop: { workspace, window } }) => {
  writeFiles(workspace, puppet('a', { carry: { data: 'data' } }));
  await expect(window.index.module('a')).toBeVisible();
});

test('event flood: during 50,000 events the window answers clicks, and its rows stay few', async ({
  desktop: { window, client },
}) => {
  const { page, timeline, index } = window;
  let sent = 0;
  let clicked = false;
  // It goes on until the clicks are done, so they cannot have come after it.
  const flood = Promise.all(
    Array.from({ length: 32 }, async () => {
      while (sent++ < 25_000 || (!clicked && sent < 500_000)) await client.addModule('flood', 'x', run('a'));
    }),
  );
  await expect(timeline.rows.last()).toContainText('reused');
  await timeline.lane('x').click();
  await expect(timeline.inspector).toContainText('Processes under this name');
  await index.root.getByRole('button', { name: 'By action' }).click();
  await expect(index.root.getByRole('list', { name: 'Actions' })).toBeVisible();
  expect(sent).toBeLessThan(500_000);
  clicked = true;
  await flood;

  const { total } = await client.call('story.timeline', { story: 'flood', limit: 1 });
  await expect(timeline.rows.last()).toContainText(`×${total}`);
  expect(await timeline.rows.count()).toBeLessThan(60);

  const follow = page.getByRole('button', { name: 'Follow' });
  await timeline.grid.hover();
  await page.mouse.wheel(0, -300_000);
  await expect(follow).toHaveAttribute('aria-pressed', 'false');
  await timeline.grid.press('Home');
  await expect(timeline.rows.first()).toContainText('launched');
  await client.addModule('flood', 'x', run('a'));
  await expect(timeline.grid).toHaveAttribute('aria-rowcount', String(total + 2));
  await expect(timeline.rows.first()).toContainText('launched');
  await follow.click();
  await expect(timeline.rows.last()).toContainText(`×${total + 1}`);
});

test('huge payload: a 5 MB parameter is a preview that expands on demand', async ({
  desktop: { window, client },
}) => {
  const { page, timeline } = window;
  await client.addModule(
    's',
    'x',
    carrying({ text: 'x'.repeat(5_000_000), list: Array.from({ length: 5000 }, (_, n) => n) }),
  );
  await timeline.rows.first().click();
  const data = timeline.inspector.getByRole('region', { name: 'Parameters' });
  await expect(data).toContainText('5,000,000 characters');
  await timeline.inspector.getByRole('button', { name: 'Load them whole' }).click();
  await data.getByRole('button', { name: '4,999,500 more characters' }).click();
  await expect(data).toContainText('4,995,000 more characters');
  await data.getByRole('button', { name: '4,950 more' }).click();
  await expect(data).toContainText('199: 199');
  expect(await page.evaluate(() => document.body.textContent!.length)).toBeLessThan(100_000);
});

test('long view: only the lists in sight are drawn, and a far item can be tapped', async ({
  desktop: { window, client },
}) => {
  const { stage, timeline } = window;
  const lists = Array.from({ length: 6 }, (_, list) => ({
    type: 'list',
    id: `list-${list}`,
    items: Array.from({ length: 200 }, (_, item) => ({ id: 'return 1', title: `Item ${list}.${item}` })),
  }));
  await client.addModule('s', 'x', script('a', `await module.show(${JSON.stringify(lists)})`));
  await stage.show();
  const drawn = stage.surface('x').locator('ul');
  await expect(drawn).toHaveCount(1);
  await stage.tap('x', 'Item 2.100');
  await expect(timeline.rows.last()).toContainText('tapped');
  await expect(drawn).toHaveAccessibleName('list-2');
});

test('odd payload: all of it shows as data', async ({ desktop: { window, client } }) => {
  const { page, timeline, logs } = window;
  const markup = '<img src=x onerror=alert(1)>';
  const odd: [unknown, string][] = [
    [{}, '{}'],
    [null, 'null'],
    [markup, markup],
    ['\x1b[31mred', '\\u001b[31mred'],
    [
      JSON.parse('{"__proto__": {"polluted": true}, "constructor": 1}'),
      '__proto__polluted: trueconstructor: 1',
    ],
    [JSON.parse(`${'{"in":'.repeat(100)}0${'}'.repeat(100)}`), '{ 1 key }'],
  ];
  for (const [value] of odd) await client.addModule(markup, markup, carrying(value));
  await client.addModule(markup, markup, script('a', `console.log('\\x1b[31m${markup}')`));
  for (const [row, [, shown]] of odd.entries()) {
    await timeline.rows.nth(row).click();
    await expect(timeline.inspector.getByRole('region', { name: 'Parameters' })).toContainText(shown);
  }
  await expect(logs.getByText(markup, { exact: true }).last()).toBeVisible();
  await expect(logs).not.toContainText('[31m');
  expect(
    await page.evaluate(() => [
      document.querySelectorAll('img[src=x]').length,
      ({} as { polluted?: boolean }).polluted,
    ]),
  ).toEqual([0, undefined]);
});
