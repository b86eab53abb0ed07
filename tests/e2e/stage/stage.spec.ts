import { expect, pidOf, puppet, script, test, writeFiles } from '../fixtures.js';

const BROWSE = { action: 'com.example.restaurants.browse' };

test('clicking restaurants on the Stage changes the directions in place', async ({
  desktop: { window, client },
}) => {
  const { stage, timeline } = window;
  await client.addModule('dinner', 'list', BROWSE);
  await stage.show();
  await stage.tap('list', 'Saffron Garden');
  const directions = stage.surface('list/directions');
  await expect(directions).toContainText(/To Saffron Garden.*driving/s);
  const pid = await pidOf(window, 'list/directions');
  const place = await directions.boundingBox();

  await stage.tap('list', 'Casa Limón');
  await expect(directions).toContainText('To Casa Limón');
  expect([await pidOf(window, 'list/directions'), await directions.boundingBox()]).toEqual([pid, place]);
  await expect(timeline.rows.filter({ hasText: 'tapped' })).toHaveText([/Saffron Garden/, /Casa Limón/]);

  await stage.tap('list', 'Walk');
  await expect(directions).toContainText(/To Casa Limón.*walking/s);
  await stage.tap('list', 'Take the bus');
  await expect(stage.surface('list')).toContainText('transit needs "when"');

  await stage.tap('list', 'Reviews');
  await stage.type('list/reviews', 'Your review', '<b>Superb</b> mole');
  await expect(stage.surface('list/reviews')).toContainText('<b>Superb</b> mole');
  const reviews = (await stage.surface('list/reviews').boundingBox())!;
  const whole = (await stage.root.boundingBox())!;
  expect((reviews.x - whole.x) / whole.width).toBeCloseTo(0.7, 1);
});

test('Stop and Resume keep what was tapped, and start a module from a link that was edited', async ({
  desktop: { window, client },
}) => {
  const { page, stage, timeline } = window;
  const parameters = { restaurant: { value: 'Saffron Garden' } };
  await client.addModule('dinner', 'list', { action: 'com.example.restaurants.select', parameters });
  await stage.show();
  for (const control of ['Noodle Harbor', 'Walk', 'Reviews']) await stage.tap('list', control);
  await expect(stage.surface('list/reviews')).toContainText('Noodle Harbor');
  const views = async () =>
    (await client.call('story.stage', { story: 'dinner' })).surfaces.map(({ view }) => view);
  const resume = async () => {
    await page.getByRole('button', { name: 'Resume' }).click();
    await expect(timeline.lane('list')).toHaveAccessibleName(/running/);
    await client.call('story.settle', { story: 'dinner', timeoutMs: 60_000 });
  };
  const before = await views();
  await page.getByRole('button', { name: 'Stop', exact: true }).click();
  await resume();
  expect(await views()).toEqual(before);
  await expect(stage.surface('list/directions')).toContainText(/To Noodle Harbor.*walking/s);
  await timeline.rows.filter({ hasText: 'skipped' }).click();
  await expect(timeline.inspector).toContainText(/stays as it was.*Saffron Garden/s);

  await page.getByRole('button', { name: 'Stop', exact: true }).click();
  await timeline.lane('list/directions').click();
  await timeline.inspector.getByRole('button', { name: 'Edit end' }).click();
  await page.getByRole('textbox', { name: 'JSON' }).fill('{"name": "The pier", "lat": 37.4, "lng": -122.1}');
  await page.getByRole('button', { name: 'Write' }).click();
  await expect(timeline.inspector.getByRole('group', { name: 'Link end' })).toContainText('The pier');
  await resume();
  await expect(stage.surface('list/directions')).toContainText(/To The pier.*walking/s);
});

test("the contact picker's output flows back to its parent, and the inspector edits and suggests", async ({
  desktop: { window, client },
}) => {
  const { page, stage, timeline } = window;
  await client.addModule('party', 'invite', { action: 'com.example.invite.plan' });
  await stage.show();
  await stage.tap('invite', 'Pick a friend');
  await stage.type('invite/picker', 'Search', 'her');
  await expect(stage.surface('invite/picker').getByRole('listitem')).toHaveText([/Heron/]);
  await stage.tap('invite/picker', 'Heron');
  await expect(stage.surface('invite')).toContainText('Coming: Heron');
  const ticker = stage.surface('invite/preview');
  await expect(ticker).toContainText('Heron lives in Lisbon');
  const strip = (await ticker.boundingBox())!;
  const whole = (await stage.root.boundingBox())!;
  expect((strip.y - whole.y) / whole.height).toBeCloseTo(0.85, 1);

  await timeline.lane('invite/picker').click();
  const picked = timeline.inspector.getByRole('group', { name: 'Link picked' });
  await picked.getByRole('button', { name: 'Edit picked' }).click();
  await page.getByRole('textbox', { name: 'JSON' }).fill('{"name": "Heron", "city": "Porto"}');
  await page.getByRole('button', { name: 'Write' }).click();
  await expect(ticker).toContainText('Heron lives in Porto');
  await expect(picked).toContainText('Porto');

  await picked.getByRole('button', { name: 'Suggestions for picked' }).click();
  await page.getByRole('button', { name: 'See details about Heron' }).click();
  await expect(stage.surface('preview')).toContainText('Heron lives in Porto');

  await stage.tap('invite/picker', 'Done');
  await expect(stage.surface('invite/picker')).toBeHidden();
  await expect(timeline.lane('invite/picker')).toContainText('removed');
});

test('looking back shows the instances, links and Stage of that moment, read-only', async ({
  desktop: { window, client },
}) => {
  const { page, stage, timeline, logs } = window;
  await client.addModule('dinner', 'list', BROWSE);
  for (const tap of [
    { id: 'restaurants', value: 'Saffron Garden' },
    { id: 'restaurants', value: 'Casa Limón' },
    { id: 'walking' },
  ]) {
    await client.call('view.tap', { story: 'dinner', path: ['list'], ...tap });
  }
  await timeline.intentsTo('list/directions').first().click();
  await stage.show();
  await expect(stage.surface('list/directions')).toContainText(/maps.*To Saffron Garden/s);
  await expect(stage.surface('list').getByRole('button', { name: 'Walk' })).toBeDisabled();
  const { inspector } = timeline;
  await expect(inspector.getByRole('region', { name: 'Instances then' })).toContainText(
    /list\/directions\s*maps/,
  );
  await expect(inspector.getByRole('region', { name: 'Links then' })).toContainText('Saffron Garden');
  await expect(inspector.getByRole('button', { name: 'Edit end' })).toHaveCount(0);

  await inspector.getByRole('button', { name: 'Logs' }).click();
  await expect(logs).toContainText('Trip 1: driving');
  await inspector.getByRole('button', { name: /^event \d+$/ }).click();
  await expect(inspector.getByRole('heading', { level: 2 })).toHaveText('Saffron Garden');
  await expect(stage.surface('list/directions')).toBeHidden();

  await page.getByRole('button', { name: 'Back to now' }).click();
  await expect(stage.surface('list/directions')).toContainText(/walking.*To Casa Limón/s);
});

test('a placeholder colour fills a starting surface, and one without a view shows its intent', async ({
  desktop: { window, client, workspace },
}) => {
  const { stage, index, timeline } = window;
  writeFiles(workspace, {
    ...puppet('a', { typed: { who: 'person' } }),
    ...puppet('slow', {}, { placeholder_color: '#ff00ff' }),
    'slow/main.mjs': 'setInterval(() => {}, 1000)',
  });
  await expect(index.module('slow')).toBeVisible();
  await expect(index.module('a')).toBeVisible();
  await client.addModule('s', 'plain', {
    action: 'typed',
    parameters: { who: { type: 'person', value: 'Fox' } },
  });
  client.addModule('s', 'slow', script('slow', '')).catch(() => undefined);
  await stage.show();
  await expect(stage.surface('slow').getByRole('img', { name: 'Starting' })).toHaveCSS(
    'background-color',
    'rgb(255, 0, 255)',
  );
  await expect(stage.surface('plain')).toContainText('action: "typed"');

  await client
    .call('link.set', { story: 's', path: ['plain'], name: 'who', type: 'robot', value: 1 })
    .catch(() => undefined);
  await expect(timeline.rows.last()).toContainText('expected person, got robot');
});
