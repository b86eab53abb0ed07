import { expect, puppet, script, test, writeFiles } from './fixtures.js';

const printing = (text: string) => script('a', `process.stdout.write(${JSON.stringify(text)})`);

test.beforeEach(async ({ desktop: { workspace, window } }) => {
  writeFiles(workspace, puppet('a'));
  await expect(window.index.module('a')).toBeVisible();
});

test('a line is drawn in its colours, and found by the text that is drawn', async ({
  desktop: { window, client },
}) => {
  const { page, logs } = window;
  await client.addModule('s', 'x', printing('\x1b[1;32mready\x1b[0m on port \x01\nother\n'));
  await page.getByRole('searchbox', { name: 'Filter logs' }).fill('ready on port');
  await expect(logs.getByRole('listitem')).toHaveText([/ready on port ␁$/]);
  const colorOf = (text: string) => logs.getByText(text).evaluate((run) => getComputedStyle(run).color);
  expect(await colorOf('ready')).not.toBe(await colorOf('on port'));
  await expect(logs.getByText('ready')).toHaveCSS('font-weight', '600');
});

test('a progress bar is one row that updates', async ({ desktop: { window, client } }) => {
  const rows = window.logs.getByRole('listitem').filter({ hasText: '%' });
  for (const percent of [10, 50, 100]) {
    await client.addModule('s', 'x', printing(`\r\x1b[36mdone\x1b[0m ${percent}%`));
    await expect(rows).toHaveText([new RegExp(`xdone ${percent}%$`)]);
  }
});

test('Earlier reaches the lines before a long gap in the numbering', async ({
  desktop: { window, client },
}) => {
  const { page, logs } = window;
  await client.addModule('s', 'x', printing(`kept first\n${'noise\n'.repeat(2000)}${'kept\n'.repeat(500)}`));
  await page.getByRole('searchbox', { name: 'Filter logs' }).fill('kept');
  await expect(logs.getByRole('listitem').last()).toContainText('kept');
  await page.getByRole('button', { name: 'Earlier' }).click();
  await expect(page.getByRole('button', { name: 'Earlier' })).toBeHidden();
});
