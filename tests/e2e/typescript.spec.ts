import { answering, FEATURES, featuresResult, packageOf } from '../support/typescript.js';
import { expect, run, test as base, writeFiles } from './fixtures.js';

const test = base.extend({
  sandbox: async ({ sandbox }, use) => {
    writeFiles(sandbox.workspace, {
      'storyscope.json': { node: 'built-in' },
      ...FEATURES,
      ...packageOf(
        'common',
        'main.cts',
        answering('[__filename, require.main === module, "electron" in process.versions]'),
      ),
      ...packageOf(
        'thrower',
        'main.mts',
        answering('fail()', `function fail(): never { throw new Error('no'); }`),
      ),
      ...packageOf('broken', 'main.ts', 'const fine = 1;\nconst = 2;'),
    });
    await use(sandbox);
  },
});

test('TypeScript runs as it is written, on the Node in Electron', async ({
  desktop: { client, workspace },
}) => {
  const add = (name: string) => client.addModule('s', name, run(name));
  const logs = async () => (await client.call('story.logs', { story: 's' })).lines.map(({ text }) => text);

  expect((await add('features')).result).toEqual(featuresResult(workspace));
  expect((await add('common')).result).toEqual([`${workspace}/common/main.cts`, true, true]);
  expect(await logs()).toEqual([]);

  await expect(add('thrower')).rejects.toMatchObject({ status: 'HANDLER_REJECTED' });
  await expect.poll(logs).toContain(`    at fail (${workspace}/thrower/main.mts:2:32)`);
  await expect(add('broken')).rejects.toMatchObject({
    status: 'LAUNCH_FAILED',
    message: expect.stringContaining('broken/main.ts:2:7: Expected identifier'),
  });
});
