import { join } from 'node:path';
import { examplesIn } from '../support/doc-examples.js';
import { audit } from './audit.js';
import { expect, read, ROOT, test, writeFiles } from './fixtures.js';

const PASSWORD = 'correct-horse';
const OPEN = { action: 'mail.open' };

test('a login is shared between stories, recorded in a fresh profile without its password, and reset', async ({
  desktop: { window, client, workspace },
}) => {
  const { page, stage, timeline, index, composer } = window;
  writeFiles(workspace, examplesIn('docs/agents.md'));
  await expect(index.module('account')).toContainText('agent');
  await client.addModule('work', 'inbox', OPEN);

  await page.getByRole('button', { name: 'New story' }).click();
  await page.getByLabel('Story name').fill('recorded');
  await page.getByLabel('Profile').selectOption('A fresh one');
  await audit(page, 'new-story');
  await page.getByRole('button', { name: 'Create' }).click();
  await expect(page.getByRole('heading', { name: 'recorded' })).toBeVisible();
  await client.addModule('recorded', 'inbox', OPEN);
  await stage.type('inbox', 'Password', PASSWORD);
  await expect(stage.surface('inbox')).toContainText('Hello, Ann');
  await timeline.rows.filter({ hasText: 'asked' }).click();
  await expect(timeline.inspector).toContainText('[secret:MAIL_PASSWORD]');
  await expect(page.locator('body')).not.toContainText(PASSWORD);
  await page.getByRole('button', { name: 'Show secrets' }).click();
  await expect(timeline.inspector).toContainText(PASSWORD);
  await page.getByRole('button', { name: 'Hide secrets' }).click();
  await expect(page.locator('body')).not.toContainText(PASSWORD);
  const { file } = await client.call('scenario.record', { story: 'recorded', name: 'recorded' });
  expect(read(workspace, file)).toContain('${env.MAIL_PASSWORD}');

  await page.getByRole('button', { name: /^work/ }).click();
  await expect(stage.surface('inbox').getByRole('textbox')).toBeVisible();
  await composer.compose(
    { action: 'mail.signIn', parameters: { password: { value: 'wrong' } } },
    { name: 'any' },
  );
  await expect(composer.forecast).toContainText('Asks the agent account');
  await composer.send();
  await expect(composer.answer).toContainText('Wrong password');
  await client.addModule('home', 'any', {
    action: 'mail.signIn',
    parameters: { password: { value: PASSWORD } },
  });
  await expect(stage.surface('inbox')).toContainText('Hello, Ann');
  await timeline.rows.filter({ hasText: 'from the story "home"' }).click();
  await expect(timeline.inspector.getByRole('button', { name: 'the story home' })).toBeVisible();
  await timeline.lane('agent:account').click();
  await audit(page, 'agent');

  await timeline.inspector.getByRole('button', { name: 'Show all its changes and logs' }).click();
  await expect(page.getByRole('heading', { name: 'Agents' })).toBeVisible();
  await expect(timeline.rows).toHaveText([/started/, /from the story "home"/]);
  await page.getByRole('button', { name: /^Workspace/ }).click();
  await page.getByRole('menuitem', { name: "Reset the console's profile" }).click();
  await page.getByRole('button', { name: 'Reset', exact: true }).click();
  await expect(page.getByRole('heading', { name: 'home' })).toBeVisible();
  expect(
    (await client.call('link.get', { story: 'work', path: ['agent:account'], name: 'user' })).value,
  ).toBeUndefined();
});

test.describe('with the profile option', () => {
  test.use({ profile: { data: join(ROOT, 'resources/icons') } });

  test("a test starts from that folder, asks agents, and has no secret in a matcher's message", async ({
    host,
  }) => {
    writeFiles(host.workspace, examplesIn('docs/agents.md'));
    expect(read((await host.client.call('profile.get', {})).data, 'icon.svg')).toContain('<svg');
    const story = host.story('s');
    const signIn = { action: 'mail.signIn', parameters: { password: { value: PASSWORD } } };
    await expect.poll(() => story.ask(signIn).catch(String)).toBeNull();
    await expect(story.agent('account')).toHaveLink('user', 'Ann', { own: true });
    await story.step({ setLink: { of: 'agent:account', name: 'user', value: '${env.MAIL_PASSWORD}' } });
    await expect(story.agent('account')).toHaveLink('user', '${env.MAIL_PASSWORD}', { own: true });
    const wrong = expect(story.agent('account')).toHaveLink('user', 'Bo', { own: true, timeout: 100 });
    await expect(wrong).rejects.toThrow('[secret:MAIL_PASSWORD]');
    await expect(expect(story.agent('acount')).not.toBeRunning()).rejects.toThrow('Did you mean "account"?');
  });
});
