import { join } from 'node:path';
import fc from 'fast-check';
import { runs } from '../../support/arbitraries.js';
import { puppet, script } from '../../support/files.js';
import { moves, playInExample } from '../../support/random-stories.js';
import { expect, playTour, read, test, writeFiles } from '../fixtures.js';
import { createProject, errorOf, runProject } from '../nested-project.js';

test.describe.configure({ timeout: 300_000 });

/** For each test, its error or else its status. */
const outcomesIn = async (project: string) =>
  Object.fromEntries(
    Object.entries(await runProject(project)).map(([title, [result]]) => [
      title,
      errorOf(result) || result.status,
    ]),
  );

test('a story is copied as a test that passes, and that fails once a view changes', async ({
  desktop,
  sandbox,
}) => {
  const { page } = desktop.window;
  await playTour(desktop.window);
  await page.getByRole('button', { name: 'Story actions' }).click();
  await page.getByRole('menuitem', { name: 'Copy as Playwright test' }).click();
  const copied = () => desktop.app.evaluate(({ clipboard }) => clipboard.readText());
  await expect.poll(copied).toContain('await expect(directions).toHaveBeenReused();');
  const project = createProject(join(sandbox.userData, 'project'), {}, { 'dinner.spec.mjs': await copied() });
  expect(await outcomesIn(project)).toEqual({ dinner: 'passed' });

  const file = 'restaurants/bin/main.ts';
  writeFiles(desktop.workspace, {
    [file]: read(desktop.workspace, file).replace('Restaurants nearby', 'No Restaurants nearby'),
  });
  expect((await outcomesIn(project)).dinner).toContain('+ heading: No Restaurants nearby');
});

test('so are random stories, and one with generated ids and awkward text', async ({ host, sandbox }) => {
  const { call } = host.client;
  const samples = fc.sample(moves, runs(4));
  for (const [index, played] of samples.entries()) await playInExample(call, `random ${index}`, played);

  writeFiles(
    host.workspace,
    puppet('a', { typed: { who: 'person' }, say: { word: 'com.google.fuchsia.string' } }),
  );
  await expect(() => host.stub('a', null)).toPass();
  const awkward = "it's `${1}` \\ \u2028 */";
  const story = host.story(awkward.replace('\u2028', ''));
  const made = "const id = (await import('node:crypto')).randomUUID();";
  const { result } = await story.add(
    'class',
    script(
      'a',
      `${made} await module.show([{ type: 'text', text: ${JSON.stringify(`${awkward} at `)} + new Date().toISOString() }]);
      await module.addModule('order-' + id, { action: 'a.run' });
      return JSON.parse(JSON.stringify({ id }).replace('{', '{"__proto__": 1, '))`,
    ),
  );
  await story.add('2 b', { action: 'say', parameters: { word: { value: `${awkward} ${result.id}` } } });
  await story.instance(`class/order-${result.id}`).restart();
  await story
    .add(
      'late',
      script(
        'a',
        "await module.show([{ type: 'text', text: 'at ' + Date.now() + ' (or so)' }]); throw new Error('No')",
      ),
    )
    .catch(String);
  const who = await story.createEntity('person', { name: 'Fox' });
  await story.instance('class').add('c', { action: 'typed', parameters: { who: { entity: who } } });
  await story.instance('class/c').editEntity('who', { name: 'Otter' });
  await story.instance('class/c').setLink('who', { name: 'Heron' });
  await call('module.stub', {
    module: 'restaurants',
    story: story.id,
    stub: { result: { restaurants: [] } },
  });
  await story.add('list', { action: 'com.example.restaurants.browse' });

  const { stories } = await call('story.list', {});
  const files = {};
  for (const [index, { id }] of stories.entries())
    files[`${index}.spec.mjs`] = (await call('story.playwright', { story: id })).text;
  const outcomes = await outcomesIn(createProject(join(sandbox.userData, 'project'), {}, files));
  expect(outcomes).toEqual(Object.fromEntries(stories.map(({ id }) => [id, 'passed'])));
});

test("a scenario's step runs in a test, saves what it is told to, and is checked like a file's", async ({
  host,
}) => {
  const story = host.story('s');
  const add = { name: 'list', action: 'com.example.restaurants.browse' };
  await story.step({ add, expect: { line: '${any as what} nearby' } });
  expect(story.saved).toEqual({ what: 'Restaurants' });
  await expect(story.step({ add, expect: { not: { text: '${what}' } } })).rejects.toThrow(
    'which it must not',
  );
  await expect(story.step({ add, expect: { lien: 'x' } })).rejects.toThrow('Did you mean "line"?');
  await expect(story.instance('list')).toBeRunning();
});
