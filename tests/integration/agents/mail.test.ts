import { cpSync } from 'node:fs';
import { basename } from 'node:path';
import { expect, test } from 'vitest';
import { cli, IS_SOAK, read, startHost, workspaceWith } from '../../support/harness.js';
import { CHANGES, MAIL, plant } from '../../support/mail-changes.js';

const PASSWORD = 'not the recorded one';

function mailApp() {
  const root = workspaceWith({ '.env': `MAIL_PASSWORD=${PASSWORD}` }, 'mail');
  const filter = (path: string) => !['node_modules', '.storyscope', '.env'].includes(basename(path));
  cpSync(MAIL, root, { recursive: true, filter });
  return root;
}

test('the recorded scenarios pass side by side, again and again', () => {
  const repeat = IS_SOAK ? 20 : 2;
  const { json } = cli(['test', '--json', '--workers', '4', '--repeat', String(repeat)], { cwd: mailApp() });
  expect(json).toMatchObject({ passed: 4 * repeat, failed: 0 });
});

test("they pass in a console that is signed in, and leave that console's profile as it was", async () => {
  const { add, call, events } = await startHost(mailApp());
  const text = (value: string) => ({ value });
  await add('inbox', { action: 'mail.open' });
  await add('x', {
    action: 'mail.account.signIn',
    parameters: { address: text('ann@example.com'), password: text(PASSWORD) },
  });
  await add('x', { action: 'mail.contacts.remove', parameters: { address: text('chen@example.com') } });
  await call('story.settle', { story: 's' });
  const { data, agents } = await call('profile.get', {});
  const profile = async () => [
    read(data, 'contacts.json'),
    await events('link', agents!),
    await events('link'),
  ];
  const before = await profile();

  await call('scenario.runAll', {});
  await expect.poll(async () => (await call('scenario.list', {})).suite, { timeout: 90_000 }).toBeNull();
  expect((await call('scenario.list', {})).scenarios.map(({ state }) => state)).toEqual(
    Array(4).fill('passed'),
  );
  expect(await profile()).toEqual(before);
});

test('its manifests are sound, and its declarations current', () => {
  expect(cli(['check', MAIL, '--json']).json.files.flatMap(({ diagnostics }) => diagnostics)).toEqual([]);
  expect(cli(['types', '--check', '--workspace', MAIL]).status).toBe(0);
});

test("each of the benchmark's changes still applies", () => {
  for (const change of CHANGES) {
    const root = mailApp();
    const [{ file }] = change.edits;
    plant(change, root);
    expect(read(root, file)).not.toBe(read(MAIL, file));
  }
});
