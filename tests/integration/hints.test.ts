// Where something has gone wrong, the next step is in view.
import { readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import {
  CLI,
  cli,
  failureOf,
  moduleFiles,
  PUPPET,
  puppet,
  read,
  run,
  script,
  serve,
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

test('so does that of a module with the SDK bundled into its own file', async () => {
  const sdk = read(dirname(CLI), '../sdk/index.cjs');
  const { add, logs } = await startHost({
    'sky/meta/module.json': { binary: 'main.cjs', action: 'sky.run', parameters: [] },
    'sky/main.cjs': `${sdk}\nexports.startModule({ onIntent: () => null.city });`,
  });
  await failureOf(add('sky', run('sky')));
  await expect.poll(logs).toContainEqual(expect.stringContaining(`main.cjs:${sdk.split('\n').length + 1}:`));
});

test("a row gives a handler's own words apart, whatever the instance is called", async () => {
  const { add, call } = await startHost(puppet('sky'));
  await failureOf(add('x rejected the intent: y', script('sky', "throw new Error('No sky today')")));
  expect((await call('story.timeline', { story: 's' })).rows).toMatchObject([{ thrown: 'No sky today' }]);
});

test('an edit to a running module that does not reload is pointed out, and switching that on restarts it', async () => {
  const { root, add, call, logs, events } = await startHost(puppet('sky'));
  await add('sky', run('sky'));
  // Saved anew until it is noticed, since watching may not have begun.
  const saveAndRead = () => (writeFiles(root, { 'sky/main.mjs': `${PUPPET}\n` }), logs());
  await expect
    .poll(saveAndRead, { interval: 400 })
    .toContainEqual(expect.stringMatching(/^sky\/main\.mjs has changed.*Reload on save/));
  await call('module.configure', { module: 'sky', reload: true });
  expect((await events('redelivery'))[0]).toMatchObject({ why: 'reloaded' });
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

test('a command run outside the open workspace names it, unless its host was killed', async () => {
  const { root, child, exited } = await serve(workspaceWith({}));
  const userData = workspaceWith({ 'preferences.json': { version: 1, recent: [root] } });
  const env = { ...process.env, STORYSCOPE_USER_DATA: userData };
  expect(cli(['stories'], { cwd: userData, env }).stderr).toContain(
    `One has ${root}: name that with --workspace.`,
  );
  child.kill('SIGKILL');
  await exited;
  expect(cli(['stories'], { cwd: userData, env }).stderr).toContain('Start one there');
});
