// A gesture does what the user meant, once, and its effect is in sight.
import { pageBlock, pageModule, showing } from '../support/pages.js';
import { expect, puppet, run, script, test, writeFiles } from './fixtures.js';

/** A person's double click: the first click has had its effect by the time of the second. */
const SLOWLY = { delay: 120 };

test("a double click acts once, except on a module's own control", async ({
  desktop: { window, workspace, client },
}) => {
  const { page, composer, stage, timeline, index } = window;
  const button = (name: string) => page.getByRole('button', { name, exact: true });
  const count = async (kind: string) =>
    (await client.events('s')).filter((event) => event.kind === kind).length;
  writeFiles(workspace, puppet('a'));
  await expect(index.module('a')).toBeVisible();
  await client.addModule(
    's',
    'x',
    script('a', `await module.show([{type: 'button', id: 'plus', label: 'Plus'}])`),
  );

  await stage.show();
  await button('Plus').dblclick();
  await expect.poll(() => count('tap')).toBe(2);

  await composer.compose(run('a'), { name: 'x' });
  await button('Send').dblclick();
  await expect(composer.answer).toContainText('reused');
  await button('Send').focus();
  for (let repeat = 0; repeat < 3; repeat++) await page.keyboard.down('Enter');
  await page.keyboard.up('Enter');
  await expect(timeline.intentsTo('x').last()).toContainText('reused ×3');

  await button('Stop').click();
  await expect(button('Resume')).toBeVisible();
  await page.mouse.down({ clickCount: 2 });
  await page.mouse.up({ clickCount: 2 });

  await button('Story actions').dblclick(SLOWLY);
  await page.getByRole('menuitem', { name: 'Delete story' }).dblclick(SLOWLY);
  await page.getByRole('dialog').getByRole('button', { name: 'Cancel' }).click();
  await button('New story').dblclick(SLOWLY);
  await expect(page.getByRole('textbox', { name: 'Story name' })).toBeFocused();
  expect([await count('intent'), await count('redelivery')]).toEqual([3, 0]);
});

test('Escape returns to now from the inspector and from a page, once no menu or dialog needs it', async ({
  desktop: { window, workspace, client },
}) => {
  const { page, stage, timeline, index } = window;
  const lookingBack = page.getByText('Looking back at');
  writeFiles(workspace, pageModule('p'));
  await expect(index.module('p')).toBeVisible();
  for (const data of ['then', 'now']) await client.addModule('s', 'x', showing('p', pageBlock(data)));
  await stage.show();

  await timeline.rows.first().click();
  await page.getByRole('button', { name: 'Story actions' }).click();
  await page.keyboard.press('Escape');
  await expect(page.getByRole('menu')).toBeHidden();
  await page.getByRole('button', { name: 'New story' }).click();
  await page.keyboard.press('Escape');
  await expect(page.getByRole('dialog')).toBeHidden();
  await expect(lookingBack).toBeVisible();
  await timeline.inspector.getByRole('group', { name: 'Details' }).press('Escape');
  await expect(lookingBack).toBeHidden();

  await timeline.rows.first().click();
  const earlier = stage.surface('x').frame();
  await expect(earlier.getByRole('status')).toHaveText('"then"');
  await earlier.getByRole('textbox').click();
  await page.keyboard.press('Escape');
  await expect(lookingBack).toBeHidden();
});

test('a new story, an answer and the open file are in sight, and the cursor stays where it was left', async ({
  desktop: { window, workspace, client },
}) => {
  const { page, composer, editor, problems } = window;
  for (let number = 0; number < 30; number++) await client.call('story.create', { story: `s${number}` });
  await page.getByRole('button', { name: 'New story' }).click();
  await page.keyboard.press('Enter');
  await expect(page.getByRole('list', { name: 'Stories' }).getByTitle('story-31')).toBeInViewport({
    ratio: 0.9,
  });

  const parameters = Object.fromEntries(Array.from('abcdefghijkl', (name) => [name, { value: name }]));
  await composer.compose({ action: 'unknown', parameters }, { name: 'x' });
  await composer.send();
  await expect(composer.answer).toBeInViewport({ ratio: 0.9 });

  const file = (number: number) => `a-package-with-a-long-name-${number}/meta/module.json`;
  writeFiles(workspace, {
    ...Object.fromEntries([1, 2, 3].map((number) => [file(number), {}])),
    [file(0)]: '{\n"binary": oops\n}',
  });
  await page.getByRole('tab', { name: 'Problems' }).click();
  await problems.getByRole('button', { name: /oops/ }).click();
  await expect(editor.input).toBeFocused();
  await page.keyboard.type('1');
  for (const number of [1, 2, 3, 0]) {
    await editor.open(file(number));
    await expect(editor.root.getByTitle(file(number))).toBeInViewport({ ratio: 0.9 });
  }
  await expect(editor.input).toBeFocused();
  await page.keyboard.type('2');
  await expect(editor.root).toContainText('"binary": 12');
});
