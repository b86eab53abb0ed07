import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import which from 'which';
import { KEPT_BY_MODE } from '../../support/artifact-modes.js';
import { EXAMPLE, expect, IS_SOAK, read, ROOT, test } from '../fixtures.js';
import { attached, createProject, errorOf, runProject } from '../nested-project.js';

const HEAD = "import { expect, test } from 'storyscope/playwright';\n";

const DINNER = `${HEAD}test('dinner', async ({ desktop }) => {
  await desktop.story('dinner').add('list', { action: 'com.example.restaurants.browse' });
  await desktop.window.stage.show();
  await desktop.window.stage.tap('list', 'Saffron Garden');
  await expect(desktop.window.stage.surface('list/directions')).toContainText('To Saffron Garden');
  expect(desktop.window.errors).toEqual([]);
});`;

const FLAKY = `${HEAD}test('flaky', async ({ desktop }, { retry }) => {
  await desktop.window.show('Scenarios');
  expect(retry).toBe(1);
});`;

const unzip = (...args: string[]) => execFileSync('unzip', args, { encoding: 'utf8', maxBuffer: 1e8 });

/** The events of a trace's files. */
const eventsIn = (zip: string, files = '*.trace') =>
  unzip('-Z1', zip, files)
    .trim()
    .split('\n')
    .flatMap((file) => unzip('-p', zip, file).split('\n'))
    .filter(Boolean)
    .map((line) => JSON.parse(line));

/** Playwright looks for its ffmpeg only among its browsers. This gives it the system's, or none. */
function browsersFolder(folder: string, withFfmpeg: boolean) {
  const { browsers } = JSON.parse(read(ROOT, 'node_modules/playwright-core/browsers.json'));
  const home = join(folder, 'browsers', `ffmpeg-${browsers.find(({ name }) => name === 'ffmpeg').revision}`);
  mkdirSync(home, { recursive: true });
  if (withFfmpeg) symlinkSync(which.sync('ffmpeg'), join(home, 'ffmpeg-linux'));
  return { PLAYWRIGHT_BROWSERS_PATH: join(folder, 'browsers') };
}

test.skip(process.platform !== 'linux', "It knows only where Linux keeps Playwright's ffmpeg.");
test.describe.configure({ timeout: 240_000 });

test("the desktop's trace has styled snapshots and a filmstrip, beside a video and a screenshot", async ({
  sandbox,
}) => {
  const video = { mode: 'on', size: { width: 640, height: 400 }, show: { test: {} } };
  const use = { workspace: EXAMPLE, trace: 'on', screenshot: 'on', video };
  const project = createProject(sandbox.userData, { use }, { 'a.spec.mjs': DINNER });
  const [result] = (await runProject(project, browsersFolder(project, true))).dinner;
  expect(errorOf(result)).toBe('');
  expect(result.annotations).toEqual([]);

  const zip = attached(result, 'trace')!;
  const events = eventsIn(zip);
  expect(JSON.stringify(events.filter(({ type }) => type === 'frame-snapshot'))).toContain('Noodle Harbor');
  expect(events.filter(({ type }) => type === 'screencast-frame').length).toBeGreaterThan(2);
  expect(events.map(({ title }) => title)).toContain('Add list: com.example.restaurants.browse');
  expect(unzip('-p', zip, 'resources/*.css')).toContain('font-family');

  const probe = ['-v', 'error', '-count_frames', '-show_streams', '-of', 'json', attached(result, 'video')!];
  const [stream] = JSON.parse(execFileSync('ffprobe', probe, { encoding: 'utf8' })).streams;
  expect(stream).toMatchObject({ width: 640, height: 400 });
  expect(Number(stream.nb_read_frames)).toBeGreaterThan(10);
  expect(read(attached(result, 'screenshot')!)).toContain('PNG');
});

// A unit test has the videos' rules for every mode.
const MODES = IS_SOAK ? Object.keys(KEPT_BY_MODE) : ['retain-on-failure', 'on-first-retry'];

for (const mode of MODES)
  test(`traces and videos follow the mode ${mode}`, async ({ sandbox }) => {
    const kept = KEPT_BY_MODE[mode];
    const use = {
      workspace: EXAMPLE,
      trace: { mode, screenshots: false },
      video: mode,
      screenshot: 'only-on-failure',
    };
    const project = createProject(sandbox.userData, { use, retries: 1 }, { 'a.spec.mjs': FLAKY });
    const { flaky } = await runProject(project, browsersFolder(project, true));
    expect(flaky.map(({ status }) => status)).toEqual(['failed', 'passed']);
    const has = (name: string) => flaky.map((result) => attached(result, name) !== undefined);
    expect([has('trace'), has('video'), has('screenshot')]).toEqual([kept, kept, [true, false]]);
    for (const zip of flaky.flatMap((result) => attached(result, 'trace') ?? [])) {
      const types = eventsIn(zip).map(({ type }) => type);
      expect([types.includes('frame-snapshot'), types.includes('screencast-frame')]).toEqual([true, false]);
    }
    const files = readdirSync(join(project, 'test-results'), { recursive: true }).map(String);
    expect(files.filter((file) => file.endsWith('.webm'))).toHaveLength(kept.filter(Boolean).length);
  });

test('a video that cannot be made says why, and the test goes on', async ({ sandbox }) => {
  const spec = `${HEAD}test('closes', ({ desktop }) => desktop.close());
    test('quits', ({ desktop }) => desktop.app.close());`;
  const use = { workspace: EXAMPLE, video: 'on', trace: 'on' };
  const project = createProject(sandbox.userData, { use }, { 'a.spec.mjs': spec });
  const [without] = (await runProject(project, browsersFolder(project, false))).closes;
  expect(without.status).toBe('passed');
  expect(without.annotations).toMatchObject([
    { description: expect.stringContaining('playwright install ffmpeg') },
  ]);
  expect(JSON.stringify(without.stderr)).toContain('no video of the window');

  const { closes, quits } = await runProject(project, browsersFolder(project, true));
  expect(attached(closes[0], 'video')).toBeDefined();
  expect(quits[0]).toMatchObject({
    status: 'passed',
    annotations: [{ description: expect.stringContaining('use desktop.close()') }],
  });
});

test("story actions are steps, each at the test's own line", async ({ sandbox }) => {
  const actions = {
    "host.stub('reviews', { result: 1 })": 'Stub reviews',
    "story.add('list', { action: 'com.example.restaurants.browse' })":
      'Add list: com.example.restaurants.browse',
    "story.instance('list').tap('Saffron Garden')": 'Tap "Saffron Garden" in list',
    "story.instance('list').setLink('n', 1, { own: true })": 'Set the link "n" of list',
    "story.createEntity('thing', 1)": 'Create an entity: thing',
    "story.instance('list/directions').crash()": 'Crash list/directions',
    'story.stop()': 'Stop the story',
    'story.resume()': 'Resume the story',
    "story.instance('list').add('x', { action: 'no.such' })": 'Add list/x: no.such',
  };
  const lines = Object.keys(actions).map((action) => `await ${action};\n`);
  const body = `test('acts', async ({ host }) => { const story = host.story('s');\n${lines.join('')}});`;
  const project = createProject(
    join(sandbox.userData, 'my project'),
    {
      use: { workspace: EXAMPLE, trace: 'on' },
      projects: ['mjs', 'ts'].map((name) => ({ name, testMatch: `*.${name}`, testIgnore: '*config*' })),
    },
    { 'a.spec.mjs': HEAD + body, 'a.spec.ts': HEAD + body },
  );
  const results = await runProject(project);
  for (const kind of ['mjs', 'ts']) {
    const [result] = results[`${kind}: acts`];
    const file = join(project, `a.spec.${kind}`);
    const steps = eventsIn(attached(result, 'trace')!, 'test.trace').filter(
      ({ method }) => method === 'test.step',
    );
    expect(steps.map(({ title, stack: [frame] }) => [title, frame.file, frame.line])).toEqual(
      Object.values(actions).map((title, index) => [title, file, index + 3]),
    );
    expect(result.error?.location).toMatchObject({ file, line: lines.length + 2 });
  }
});
