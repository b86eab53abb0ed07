// What people stored and wrote with each release, under today's build.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { DatabaseSync } from '@photostructure/sqlite';
import { describe, expect, test } from 'vitest';
import { correctScenarios } from '../../compatibility/corrections.js';
import { expectReadings, shutDown, withDatabase } from '../../compatibility/readings.js';
import { FIRST_RELEASE, pinnedReleases } from '../../compatibility/releases.js';
import {
  CLI,
  cli,
  rawSocket,
  read,
  serve,
  startProcess,
  workspaceWith,
  writeFiles,
} from '../../support/harness.js';

describe.each(pinnedReleases())('$name', (release) => {
  const workspace = () => release.copyWorkspace(workspaceWith({}));

  test('its database reads as it did, now and looking back, at the first opening and the next', async () => {
    const root = withDatabase(release);
    for (let opening = 0; opening < 2; opening++) {
      const host = await serve(root);
      await expectReadings(host, release.json('readings/database.json.gz'));
      await shutDown(host);
    }
  });

  test('its story resumes where it left off', async () => {
    const { story, name, intent, visits } = release.json('sequel.json');
    const { call, add, client } = await serve(withDatabase(release));
    const stored = await client.events(story);
    await call('story.resume', { story });
    // The planner counts its intents in a link of its own.
    const counted = async () =>
      (await call('link.get', { story, path: [name], name: 'visits', own: true })).value;
    await expect.poll(counted).toBe(visits + 1);
    expect(await add(name, intent, story)).toMatchObject({
      outcome: 'reused',
      result: { visits: visits + 2 },
    });
    expect((await client.events(story)).slice(0, stored.length)).toEqual(stored);
  });

  test('its trace reads as it did, now and looking back', async () => {
    const host = await serve(workspace());
    await host.call('trace.import', { text: release.text('story.trace.jsonl.gz') });
    await expectReadings(host, release.json('readings/trace.json.gz'));
  });

  test('its settings, manifests and scenarios read as they did', async () => {
    const host = await serve(workspace());
    const readings = release.json('readings/workspace.json.gz');
    await expectReadings(host, readings);
    // A title that a person wrote is data, unlike one that the host made for a step.
    for (const { params, result } of readings.filter(({ method }) => method === 'scenario.get')) {
      const written = ({ steps }) =>
        steps.map(({ title }) => title).filter((title) => read(host.root, params.file).includes(title));
      expect(written(await host.call('scenario.get', params))).toEqual(
        expect.arrayContaining(written(result)),
      );
    }
  });

  test('its scenarios pass, with modules written for its Node and Python SDKs', () => {
    const { result } = release
      .json('readings/workspace.json.gz')
      .find(({ method }) => method === 'scenario.list');
    const cwd = correctScenarios(release.name, workspace());
    const { json } = cli(['test', '--timeout', '60000', '--json'], { cwd });
    expect(json.scenarios.flatMap(({ steps }) => steps).filter(({ failure }) => failure)).toEqual([]);
    expect(json).toMatchObject({ passed: result.scenarios.length, failed: 0 });
  });

  test('a script written for its SDK runs', async () => {
    const { root } = await serve(workspace());
    const { exited, output } = startProcess(process.execPath, ['lib/client.mjs'], { cwd: root });
    expect((await exited)[0], output.stderr).toBe(0);
  });

  test('a bus.json that it left behind is replaced by one that its clients can use', async () => {
    const root = workspace();
    writeFiles(root, { '.storyscope/bus.json': release.text('bus.json') });
    await serve(root);
    const { version, url, token } = JSON.parse(read(root, '.storyscope/bus.json'));
    expect(version).toBe(release.json('bus.json').version);
    const protocol = release.json('surface/methods.json').hello.params.properties.protocol.const;
    const { ask } = await rawSocket(url);
    expect((await ask('hello', { protocol, token })).result).toMatchObject({ role: 'console', protocol });
  });

  // Only on Linux does the lack of a display make the command serve, instead of opening a window.
  test.runIf(process.platform === 'linux')(
    'its preferences open the latest folder, and lose nothing',
    async () => {
      const home = workspaceWith({});
      writeFiles(home, { 'user-data/preferences.json': release.preferences(home) });
      const { recent, window } = JSON.parse(release.preferences(home));
      for (const folder of recent) mkdirSync(folder);
      const open = async (...args: string[]) => {
        const env = {
          ...process.env,
          DISPLAY: '',
          WAYLAND_DISPLAY: '',
          STORYSCOPE_USER_DATA: join(home, 'user-data'),
        };
        const { output } = startProcess(process.execPath, [CLI, ...args, '--port', '0'], { cwd: home, env });
        await expect.poll(() => output.stdout).toContain('Console');
        return output.stdout;
      };

      expect(await open()).toContain(recent[0]);
      await open(home);
      expect(JSON.parse(read(home, 'user-data/preferences.json'))).toMatchObject({
        recent: [home, ...recent],
        window,
      });
    },
  );
});

describe('the comparison of readings', () => {
  const readings = () => FIRST_RELEASE.json('readings/database.json.gz');

  test.each([
    ['a log line', 'DELETE FROM logs WHERE id = (SELECT min(id) FROM logs)', 'story.logs'],
    ['the count of dropped lines', 'DELETE FROM dropped_logs', 'story.logs'],
    ['a draft', `UPDATE drafts SET text = '""'`, 'file.read'],
    ["an entity's data", `UPDATE events SET body = replace(body, 'Quito', 'Cuenca')`, 'story.events'],
    [
      'the exact value of a link',
      `UPDATE events SET body = replace(body, '"note":', '"extra":1,"note":')`,
      'story.events',
    ],
    ['that a story came from a trace', 'UPDATE stories SET trace = NULL', 'story.list'],
  ])('fails when the database loses %s', async (_what, damage, method) => {
    const root = withDatabase(FIRST_RELEASE);
    const database = new DatabaseSync(join(root, '.storyscope/stories.db'));
    database.exec(damage);
    database.close();
    await expect(expectReadings(await serve(root), readings())).rejects.toThrow(method);
  });

  test('passes when a member is added, and fails when one is missing', async () => {
    const host = await serve(withDatabase(FIRST_RELEASE));
    const listing = readings().find(({ method }) => method === 'story.list');
    delete listing.result.stories[0].events;
    await expectReadings(host, [listing]);
    listing.result.stories[0].onceThere = null;
    await expect(expectReadings(host, [listing])).rejects.toThrow('story.list');
  });
});
