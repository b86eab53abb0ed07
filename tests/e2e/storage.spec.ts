// What the window says and does about the place where stories are kept.
import { renameSync, rmSync } from 'node:fs';
import { expect, NAVIGATE, puppet, run, script, test, writeFiles } from './fixtures.js';

test('Free up space shows sizes, and deletes only the ticked stories that are still stopped', async ({
  desktop: { window, workspace, client },
}) => {
  const { page, index } = window;
  writeFiles(workspace, puppet('a'));
  await expect(index.module('a')).toBeVisible();
  await client.addModule('large', 'x', script('a', "return 'x'.repeat(2_000_000)"));
  for (const story of ['small', 'spared', 'resumed', 'busy']) await client.addModule(story, 'x', run('a'));
  for (const story of ['large', 'small', 'spared', 'resumed']) await client.call('story.stop', { story });
  let text = '';
  for (let cursor: number[] | null | undefined; cursor !== null;) {
    const piece = await client.call('trace.export', { story: 'small', cursor });
    text = text + piece.text;
    cursor = piece.cursor;
  }
  const { story: trace } = await client.call('trace.import', { text, more: false });
  const list = page.getByRole('list', { name: 'Stories', exact: true }).getByRole('listitem');
  await expect(list).toHaveCount(6);

  await page.getByRole('button', { name: 'Free up space' }).click();
  const dialog = page.getByRole('dialog', { name: 'Free up space' });
  const box = (name: RegExp) => dialog.getByRole('checkbox', { name });
  await expect(dialog.getByRole('listitem').first()).toHaveText(/large.*2\.0 MB/);
  await expect(box(/^busy/)).toBeDisabled();
  await expect(box(/ trace \d/)).not.toBeChecked();
  await box(/^spared/).uncheck();
  await box(/^spared/).press('Enter');
  await expect(box(/^resumed/)).toBeChecked();
  await client.call('story.resume', { story: 'resumed' });
  await expect(box(/^resumed/)).toBeDisabled();
  await expect(box(/^resumed/)).not.toBeChecked();

  await dialog.getByRole('button', { name: 'Delete 2 stories' }).click();
  await expect(page.getByText('Deleted 2 stories, and freed 2.0 MB.')).toBeVisible();
  const { stories } = await client.call('story.list', {});
  expect(stories.map(({ id }) => id)).toEqual(['spared', 'resumed', 'busy', trace]);
});

test('a deleted state folder is told on every screen, until that is dismissed', async ({
  desktop: { window, client },
  sandbox,
}) => {
  const { page } = window;
  const notice = page.getByRole('region', { name: 'Notices' }).getByRole('alert');
  await client.addModule('s', 'x', NAVIGATE);
  rmSync(sandbox.state, { recursive: true });
  for (const screen of ['Manifests', 'Scenarios', 'Story'] as const) {
    await window.show(screen);
    await expect(notice).toContainText('It has restored them, and no story is lost.');
  }
  await notice.getByRole('button', { name: 'Dismiss' }).click();
  await expect(notice).toBeHidden();
  await page.reload();
  await window.ready();
  await expect(notice).toBeHidden();

  rmSync(sandbox.state, { recursive: true });
  await expect(notice).toBeVisible();
});

test('a notice pushes neither the newest row nor the newest log line out of sight', async ({
  desktop: { window, client },
  sandbox,
}) => {
  const { page, timeline, logs } = window;
  for (let trip = 0; trip < 30; trip++) await client.addModule('s', 'x', NAVIGATE);
  const newest = [timeline.rows.filter({ hasText: '×30' }), logs.getByText('Trip 30')];
  for (const row of newest) await expect(row).toBeInViewport({ ratio: 0.9 });
  rmSync(sandbox.state, { recursive: true });
  await expect(page.getByRole('region', { name: 'Notices' })).toBeVisible();
  for (const row of newest) await expect(row).toBeInViewport({ ratio: 0.9 });
});

test('a moved workspace is told for as long as it is away, and what is typed stays', async ({
  desktop: { window, workspace, client },
}) => {
  const { page, composer } = window;
  const notice = page
    .getByRole('region', { name: 'Notices' })
    .getByRole('alert')
    .filter({ hasText: 'has been moved' });
  await client.addModule('s', 'x', NAVIGATE);
  await composer.compose(NAVIGATE, { name: 'typed' });
  renameSync(workspace, `${workspace}-moved`);
  await expect(notice).toBeVisible();
  await expect(notice.getByRole('button')).toHaveCount(0);
  await composer.send();
  await expect(composer.answer).toContainText('STORAGE_FAILED');
  await expect(notice).toBeVisible();

  renameSync(`${workspace}-moved`, workspace);
  await expect(notice).toBeHidden();
  await expect(composer.forecast).toContainText('“typed”');
  await composer.send();
  await expect(composer.answer).toContainText('launched');
});
