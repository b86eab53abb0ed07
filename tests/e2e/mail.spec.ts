import { MAIL } from '../support/mail-changes.js';
import { expect, test } from './fixtures.js';

test.use({ workspace: MAIL });

test("the mail app's three pages work, and two stories share the login and the mail", async ({
  desktop: { window, client },
}) => {
  const { page, stage } = window;
  const [inbox, login, pane] = ['inbox', 'inbox/login', 'inbox/pane'].map((lane) =>
    stage.surface(lane).frame(),
  );
  await client.addModule('work', 'inbox', { action: 'mail.open' });
  await client.addModule('home', 'inbox', { action: 'mail.open' });
  await expect(page.getByRole('heading', { name: 'home' })).toBeVisible();
  await stage.show();

  await login.getByLabel('Password').fill('wrong');
  await login.getByRole('button', { name: 'Sign in' }).click();
  await expect(login.getByRole('alert')).toHaveText('The address or the password is wrong.');
  await login.getByLabel('Password').fill(await login.locator('code').innerText());
  await login.getByRole('button', { name: 'Sign in' }).click();

  await inbox.getByRole('button', { name: 'Compose' }).click();
  await pane.getByLabel('To', { exact: true }).fill('bo@example.com');
  await pane.getByLabel('Subject').fill('<b>Noon</b>');
  if (process.env.PICTURES) await page.screenshot({ path: `${process.env.PICTURES}/mail.png` });
  await pane.getByRole('button', { name: 'Send' }).click();
  await expect(stage.surface('inbox/pane')).toHaveCount(0);

  await page.getByRole('button', { name: /^work/ }).click();
  await expect(page.getByRole('heading', { name: 'work' })).toBeVisible();
  await inbox.getByRole('button', { name: 'Sent' }).click();
  await expect(inbox.getByRole('listitem')).toHaveText([/To bo@example.com.*<b>Noon<\/b>/]);
});
