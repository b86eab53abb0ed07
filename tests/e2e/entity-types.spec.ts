import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, NAVIGATE, playTour, puppet, read, test, writeFiles } from './fixtures.js';

const ORDER = {
  description: 'What a table wants.',
  type: 'object',
  properties: {
    table: { type: 'integer', minimum: 1, description: 'As on its sign.' },
    service: { enum: ['dine in', 'take away'] },
    rush: { type: 'boolean' },
    dishes: {
      type: 'array',
      items: {
        type: 'object',
        properties: { name: { type: 'string' }, price: { type: 'number' } },
        required: ['name'],
      },
    },
  },
  required: ['table', 'service'],
  examples: [{ table: 7, service: 'dine in' }],
};
const PAYMENT = {
  oneOf: [
    {
      type: 'object',
      properties: { kind: { const: 'card' }, number: { type: 'string' } },
      required: ['kind', 'number'],
    },
    {
      type: 'object',
      properties: { kind: { const: 'cash' }, amount: { type: 'number' } },
      required: ['kind', 'amount'],
    },
  ],
};

test.beforeEach(({ sandbox }) =>
  writeFiles(sandbox.workspace, {
    ...puppet('cafe', { 'cafe.order': { order: 'cafe.Order' }, 'cafe.pay': { payment: 'cafe.Payment' } }),
    'cafe/meta/entity_type': [
      { name: 'cafe.Order', schema: ORDER },
      { name: 'cafe.Payment', schema: PAYMENT },
    ],
  }),
);

async function choose({ composer, page }, action: string) {
  await composer.field('Action').fill(action);
  await page.keyboard.press('Escape');
}

test('a value that the user has never seen is filled in as a form', async ({
  desktop: { window, client },
}) => {
  const { composer } = window;
  await choose(window, 'cafe.order');
  await expect(composer.root).toContainText('What a table wants.');
  await expect(composer.input('order.table')).toHaveAccessibleDescription('As on its sign.');
  await composer.input('order.table').fill('seven');
  await expect(composer.input('order.table')).toHaveAttribute('aria-invalid', 'true');
  await expect(composer.forecast).toContainText(/TYPE_MISMATCH.*\/table must be a whole number, not "seven"/);

  await composer.root.getByRole('button', { name: /"table":7/ }).click();
  await expect(composer.input('order.table')).toHaveValue('7');
  await composer.input('order.table').fill('+37');
  await composer.input('order.service').selectOption('take away');
  await composer.input('order.rush').selectOption('false');
  for (const [index, name] of ['Soup', 'Tea'].entries()) {
    await composer.root.getByRole('button', { name: 'Add an item to order.dishes' }).click();
    await composer.input(`order.dishes[${index}].name`).fill(name);
  }
  await composer.input('order.dishes[1].price').pressSequentially('.505');
  await composer.root.getByRole('button', { name: 'Remove order.dishes[0]' }).click();
  await expect(composer.forecast).toContainText('Launches cafe');
  await composer.send();
  const [sent] = await client.events('story-1');
  expect(sent).toMatchObject({
    intent: {
      parameters: {
        order: {
          value: { table: 37, service: 'take away', rush: false, dishes: [{ name: 'Tea', price: 0.505 }] },
        },
      },
    },
  });
});

test('a misspelt field is refused in the composer, the forecast and the timeline', async ({
  desktop: { window },
}) => {
  const { composer, timeline } = window;
  await composer.compose(NAVIGATE, { name: 'way' });
  await composer.value('end').fill('{"name": "Pier", "lat": 37.8, "lgn": -122.4}');
  const words = '/lgn is unknown, and /lng is missing. Did you mean "lng"?';
  await expect(composer.root.getByRole('list', { name: 'Problems in end' })).toHaveText(words);
  await expect(composer.input('end.name')).toHaveValue('Pier');
  await expect(composer.forecast).toContainText(words);
  await composer.send();
  await expect(composer.answer).toContainText('TYPE_MISMATCH');
  await expect(timeline.rows).toHaveText([/refused.*TYPE_MISMATCH.*\/lgn is unknown/]);
});

test('a shape that no form fits gets JSON with completion and squiggles', async ({ desktop: { window } }) => {
  const { composer, page } = window;
  await choose(window, 'cafe.pay');
  await composer.value('payment').focus();
  await page.keyboard.type('{"kind": "cash", "amout": 3');
  await expect(composer.root.getByRole('list', { name: 'Problems in payment' })).toContainText(
    'Did you mean "amount"?',
  );
  await expect(composer.root.locator('.squiggly-error')).toHaveCount(1);

  for (let count = '"amout": 3'.length; count > 0; count--) await page.keyboard.press('Backspace');
  await expect(async () => {
    await page.keyboard.press('Control+Space');
    await expect(page.getByRole('listbox', { name: 'Suggest' })).toContainText('amount', { timeout: 2000 });
  }).toPass();
  await page.keyboard.press('Enter');
  await page.keyboard.type('3');
  await expect(composer.forecast).toContainText('Launches cafe');
  await expect(composer.root.locator('.squiggly-error')).toHaveCount(0);
});

test('the index lists modules and types, and opens a schema, which saves even while its list is broken', async ({
  desktop: { window, workspace },
}) => {
  const { index, page, editor, composer, timeline } = window;
  const variants = ['cafe.Order', 'cafe.Payment'].map((type) => ({
    action: 'ring',
    parameters: [{ name: 'to', type }],
  }));
  writeFiles(workspace, {
    'till/main.mjs': '',
    'till/meta/module.json': { binary: 'main.mjs', '@version': 2, intent_filters: variants },
  });
  await expect(index.rows.filter({ hasText: 'till' })).toContainText('1 action');
  await expect(index.rows.filter({ hasText: 'maps' })).toContainText('Drive to …');
  await index.root.getByRole('button', { name: 'Actions for till' }).click();
  await expect(page.getByRole('menuitem', { name: /^Compose/ })).toHaveCount(1);
  await page.keyboard.press('Escape');

  await index.root.getByRole('button', { name: 'By type' }).click();
  await index.filter('geolocation');
  await expect(index.rows).toHaveText([/com\.fuchsia\.geolocation\s*maps, transit, walking/]);
  await index.rows.getByRole('button').click();
  await expect(page.getByRole('dialog').getByRole('region', { name: 'Schema' })).toContainText(
    'Degrees north',
  );
  await page.getByRole('button', { name: 'Edit the schema' }).click();
  await expect(editor.input).toHaveAccessibleName('Editor for entity-types/schemas/geolocation.json');
  await editor.setText('{"type": "objet"}');
  await expect(editor.summary).toContainText('Did you mean "object"?');
  await editor.setText('{"required": ["altitude"]}');
  const list = 'entity-types/meta/entity_type.json';
  const whole = read(workspace, list);
  writeFiles(workspace, { [list]: '[' });
  await expect(page.getByRole('tab', { name: /^Problems\s*1/ })).toBeVisible();
  await editor.save();
  await composer.compose(NAVIGATE, { name: 'way' });
  await expect(composer.forecast).toContainText('so values of that type are not checked');
  await composer.send();
  await expect(timeline.rows.first()).toContainText('Warning: com.fuchsia.geolocation is not checked');
  writeFiles(workspace, { [list]: whole });
  await expect(composer.forecast).toContainText('/altitude is missing');
});

test('a workspace with no schemas gets one in a click, from the values seen', async ({
  desktop: { window, workspace },
}) => {
  const { index, editor } = window;
  rmSync(join(workspace, 'entity-types'), { recursive: true });
  await playTour(window);
  await index.root.getByRole('button', { name: 'By type' }).click();
  await index.root.getByRole('button', { name: 'Infer a schema for com.fuchsia.geolocation' }).click();
  const file = 'types/schemas/com.fuchsia.geolocation.schema.json';
  await expect(editor.input).toHaveAccessibleName(`Editor for ${file}`);
  expect(JSON.parse(read(workspace, file)).required).toEqual(['name', 'lat', 'lng']);
});

test('a refused result is in the inspector and, lowered to a warning, on its row', async ({
  desktop: { window, workspace, stub, story },
}) => {
  const { timeline } = window;
  const pick = {
    action: 'com.google.fuchsia.pick.v1',
    parameters: { source: { type: 'com.example.FriendRepository' } },
  };
  await stub('contacts', { result: { freinds: 1 } });
  await expect(story('s').add('x', pick)).rejects.toThrow('Did you mean "friends"?');
  await timeline.rows.first().click();
  await expect(timeline.inspector.getByRole('region', { name: 'Refused value' })).toContainText('freinds');
  writeFiles(workspace, { 'storyscope.json': { schemaMismatch: 'warning' } });
  await expect(() => story('s').add('x', pick)).toPass();
  await expect(timeline.rows.last()).toContainText(/Warning: .*\/freinds is unknown/);
});
