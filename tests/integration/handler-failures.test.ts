import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import { CLI, failureOf, moduleFiles, puppet, read, run, script, startHost } from '../support/harness.js';

test.each([
  ['throws', "throw new Error('bad day')", 'HANDLER_REJECTED', /bad day/],
  [
    'passes on a refusal of its own add',
    "await module.addModule('c', { action: 'nothing' })",
    'HANDLER_REJECTED',
    /No module declares/,
  ],
  ['returns what JSON cannot hold', 'return 1n', 'HANDLER_REJECTED', /BigInt/],
  ['exits', "console.error('dying'); process.exit(3)", 'MODULE_EXITED', /code 3[^]*dying/],
  ['is killed', "process.kill(process.pid, 'SIGKILL')", 'MODULE_EXITED', /SIGKILL/],
  [
    'disconnects',
    'memory.onStop = () => new Promise(() => setInterval(() => {}, 1000)); process._getActiveHandles().find((handle) => handle.remotePort).destroy(); await new Promise(() => {})',
    'MODULE_EXITED',
    /closed its connection/,
  ],
])('sender never told: a handler that %s settles its sender by name', async (_, body, status, message) => {
  const { add } = await startHost(puppet('a'));
  expect(await failureOf(add('x', script('a', body)))).toMatchObject({
    status,
    message: expect.stringMatching(message),
  });
});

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
