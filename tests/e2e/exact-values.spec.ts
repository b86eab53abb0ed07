// A value leaves the window as it was typed or received, or the window says what would change.
import { expect, puppet, STRING, test, writeFiles } from './fixtures.js';

const ID = '1311768467463790321';
const INEXACT = `The number ${ID} at id would arrive as 1311768467463790300, since numbers travel as doubles. Write it as a string.`;
const TWICE = 'The key id is given twice';
const carrying = (value: unknown) => ({ action: 'carry', parameters: { data: { type: 'data', value } } });

test.beforeEach(async ({ desktop: { workspace, window } }) => {
  const odd = { padded: STRING, lines: STRING, empty: STRING, nothing: 'data', numbers: 'data' };
  writeFiles(workspace, puppet('a', { carry: { data: 'data' }, odd }));
  await expect(window.index.module('a')).toBeVisible();
});

test('the composer refuses a long integer, and points out a key given twice', async ({
  desktop: { window },
}) => {
  const { composer } = window;
  const send = composer.root.getByRole('button', { name: 'Send', exact: true });
  await composer.compose(carrying(1), { name: 'x' });
  await composer.value('data').fill(`{"id": ${ID}}`);
  await expect(composer.forecast).toHaveText(`In “data”: ${INEXACT}`);
  await expect(send).toBeDisabled();
  await composer.value('data').fill('{"id": 1, "id": 2}');
  await expect(composer.root.getByRole('group', { name: 'Parameter data' })).toContainText(TWICE);

  await composer.root.getByRole('button', { name: 'Raw JSON' }).click();
  const raw = composer.root.getByRole('textbox', { name: 'Intent as JSON' });
  await raw.fill(`{"action": "carry", "parameters": {"data": {"type": "data", "value": ${ID}}}}`);
  await expect(composer.forecast).toContainText(`${ID} at parameters.data.value would arrive`);
  await expect(send).toBeDisabled();
  await raw.fill('{"action": "carry", "action": "a.run"}');
  await expect(composer.forecast).toContainText('The key action is given twice');
  await expect(send).toBeEnabled();
});

test('so do the dialogs for a stub, a link, an entity and a held intent', async ({
  desktop: { window, client },
}) => {
  const { page, index, timeline } = window;
  const dialog = page.getByRole('dialog');
  const press = (name: string) => page.getByRole('button', { name, exact: true }).click();
  await client.addModule('s', 'x', carrying(1));
  const { reference } = await client.call('entity.create', { story: 's', type: 'data', data: 1 });
  await client.call('breakpoint.set', { breakpoint: { name: 'held' }, enabled: true });
  client.addModule('s', 'held', carrying(1)).catch(() => undefined);
  await page.getByRole('tab', { name: 'Inspect' }).click();
  const link = timeline.inspector.getByRole('group', { name: 'Link data of x' });

  for (const [action, open] of [
    ['Stub', () => index.choose('a', 'Stub…')],
    ['Write', () => link.getByRole('button', { name: 'Edit data' }).click()],
    ['Write', () => press(`Edit ${reference}`)],
    ['Continue', () => press('Edit…')],
  ] as const) {
    await open();
    await dialog.getByRole('textbox').fill(`{"id": ${ID}}`);
    await expect(dialog).toContainText(INEXACT);
    await expect(dialog.getByRole('button', { name: action })).toBeDisabled();
    await dialog.getByRole('textbox').fill('{"id": 1, "id": 2}');
    await expect(dialog).toContainText(TWICE);
    await press('Cancel');
  }
});

test('an intent is the same after resending, raw JSON, the history and copying', async ({
  desktop: { app, window, client },
}) => {
  const { page, composer, timeline } = window;
  const raw = composer.root.getByRole('button', { name: 'Raw JSON' });
  const choose = async (menu: string, item: string) => {
    await composer.root.getByRole('button', { name: menu }).click();
    await page.getByRole('menuitem', { name: item }).first().click();
  };
  const intent = {
    action: 'odd',
    handler: 'a',
    parameters: {
      padded: { value: '  both ends\t' },
      lines: { value: '\none\r\ntwo\n' },
      empty: { value: '' },
      nothing: { type: ['data'], value: null },
      numbers: { type: ['data', 'left | right'], value: [2 ** 60, 1e21, ID] },
    },
  };
  await client.addModule('s', ' x ', intent);
  await timeline.rows.first().click();
  await page.getByRole('button', { name: 'Edit and resend' }).click();
  await raw.click();
  await raw.click();
  await composer.send();
  await choose('History', 'odd →');
  await composer.send();
  await choose('Copy as', 'JSON');
  await expect(page.getByText('Copied the intent.')).toBeVisible();
  expect(JSON.parse(await app.evaluate(({ clipboard }) => clipboard.readText()))).toEqual(intent);
  const sent = (await client.events('s')).filter((event) => event.kind === 'intent');
  expect(sent.map((event) => [event.path, event.intent])).toEqual(Array(3).fill([[' x '], intent]));

  await raw.click();
  await composer.root
    .getByRole('textbox', { name: 'Intent as JSON' })
    .fill('{"action": "a.run", "paramters": {}}');
  await expect(raw).toBeDisabled();
});

test('a preview is never resent or written as if it were the value', async ({
  desktop: { window, client },
}) => {
  const { page, composer, timeline } = window;
  const value = { text: 'x'.repeat(30_000) };
  await client.addModule('s', 'x', carrying(value));
  await timeline.rows.first().click();
  await expect(timeline.inspector).toContainText('Large values are shown as previews');
  await page.getByRole('button', { name: 'Edit and resend' }).click();
  await composer.send();
  const sent = (await client.events('s')).filter((event) => event.kind === 'intent');
  expect(sent.map(({ intent }) => intent)).toEqual([carrying(value), carrying(value)]);

  await timeline.lane('x').click();
  await timeline.inspector.getByRole('button', { name: 'Edit data' }).click();
  expect(JSON.parse(await page.getByRole('textbox', { name: 'JSON' }).inputValue())).toEqual(value);
});

test('a default name never ends in half a character', async ({ desktop: { window } }) => {
  const { composer } = window;
  await composer.field('Handler').fill(`${'n'.repeat(59)}😀`);
  await expect(composer.field('Name')).toHaveAttribute('placeholder', 'n'.repeat(59));
});
