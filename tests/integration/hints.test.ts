// Where something has gone wrong, the next step is in view.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import {
  cli,
  failureOf,
  moduleFiles,
  PUPPET,
  puppet,
  read,
  run,
  script,
  startHost,
  workspaceWith,
  writeFiles,
} from '../support/harness.js';

test("the log of a throw ends with the handler's own line", async () => {
  const source = "import { startModule } from 'storyscope/sdk';\nstartModule({ onIntent: () => null.city });";
  const { add, logs } = await startHost(moduleFiles('sky', { 'sky.run': {} }, source));
  await failureOf(add('sky', run('sky')));
  await expect
    .poll(logs)
    .toEqual([expect.stringContaining('TypeError'), expect.stringMatching(/sky\/main\.mjs:2:\d+/)]);
});

test('an edit to a running module that does not reload is pointed out', async () => {
  const { root, add, logs } = await startHost(puppet('sky'));
  await add('sky', run('sky'));
  // Saved anew until it is noticed, since watching may not have begun.
  const saveAndRead = () => (writeFiles(root, { 'sky/main.mjs': `${PUPPET}\n` }), logs());
  await expect
    .poll(saveAndRead, { interval: 400 })
    .toContainEqual(expect.stringMatching(/^sky\/main\.mjs has changed.*Reload on save/));
});

test('the row before a restart looks back on a running instance', async () => {
  const { add, call, events } = await startHost(puppet('sky'));
  await add('sky', run('sky'));
  await call('story.restartModule', { story: 's', path: ['sky'] });
  const [{ seq }] = await events('intent');
  const { until } = await call('story.inspect', { story: 's', seq });
  expect((await call('story.get', { story: 's', at: until })).instances).toMatchObject([
    { state: 'running' },
  ]);
});

test('a refusal names the module whose filters a misspelt key has hidden', async () => {
  const { add } = await startHost({
    'sky/meta/sky.cmx': { facets: { 'fuchsia.module': { '@version': 2, intent_filter: [] } } },
  });
  expect((await failureOf(add('x', { action: 'com.example.sky' }))).message).toContain(
    'sky declares no action at all',
  );
});

test("a failed scenario's trace names the step, with its values, and what was expected", () => {
  const add = { name: 'sky', ...script('sky', 'return 1') };
  const root = workspaceWith({
    ...puppet('sky'),
    'a.scenario.yaml': { version: 1, steps: [{ add }, { add, timeoutMs: 3000, expect: { result: 2 } }] },
  });
  expect(cli(['test'], { cwd: root }).status).toBe(1);
  const [trace] = readdirSync(join(root, 'storyscope-results'));
  expect(read(root, 'storyscope-results', trace)).toMatch(
    /The scenario failed: .*Add sky: sky\.script · return 1[^]*Expected: 2[^]*Actual: 1/,
  );
});

test('a command run outside the open workspace names it', async () => {
  const { root } = await startHost({});
  const userData = workspaceWith({ 'preferences.json': { version: 1, recent: [root] } });
  const env = { ...process.env, STORYSCOPE_USER_DATA: userData };
  expect(cli(['stories'], { cwd: userData, env }).stderr).toContain(
    `One has ${root}: name that with --workspace.`,
  );
});
