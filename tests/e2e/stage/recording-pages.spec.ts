import { spawnSync } from 'node:child_process';
import type { ConsoleWindow, RunningHost } from 'storyscope/playwright';
import { parse } from 'yaml';
import { opening, pagesModule } from '../../support/pages.js';
import { CLI, expect, IS_SOAK, read, test, writeFiles } from '../fixtures.js';
import { WIDGETS } from './widgets.js';

const testIn = (cwd: string, ...args: string[]) =>
  spawnSync(process.execPath, [CLI, 'test', ...args], { cwd, encoding: 'utf8' }).stdout;

async function open(window: ConsoleWindow, { client }: RunningHost, page: string) {
  await client.call('story.create', { story: page, fresh: true });
  await client.addModule(page, 'x', opening(page));
  await window.selectStory(page);
  await window.page.getByRole('tab', { name: 'Stage', exact: true }).click();
  await expect
    .poll(async () => (await client.events(page)).some(({ kind }) => kind === 'reading'))
    .toBe(true);
  return window.stage.surface('x').frame();
}

async function recordAndReplay(window: ConsoleWindow, host: RunningHost, names: string[]) {
  const { workspace, client } = host;
  writeFiles(workspace, pagesModule(Object.fromEntries(names.map((name) => [name, WIDGETS[name].html]))));
  await expect(window.index.module('w')).toBeVisible();
  const files: string[] = [];
  for (const name of names) {
    const { play, steps, says, taps = [], briefly = [], note, last = says.at(-1)! } = WIDGETS[name];
    await test.step(name, async () => {
      await play(await open(window, host, name), window.page);
      await expect(window.stage.surface('x').frame().getByText(last)).toBeVisible();
      const { file, notes } = await client.call('scenario.record', { story: name, name });
      const text = read(workspace, file);
      const scenario = parse(text);
      const actions = scenario.steps.slice(1, -1).map((step) => {
        const [verb] = Object.keys(step);
        return { [verb]: { ...step[verb], in: undefined } };
      });
      const lines = scenario.steps.flatMap(({ expect }) => expect?.view ?? []).flatMap(Object.values);
      expect.soft(scenario, text).toMatchObject({ version: 3, drawPages: true });
      expect.soft(actions, text).toEqual(steps);
      expect
        .soft(lines, text)
        .toEqual(expect.arrayContaining(says.map((line) => line.replace('${x', () => '$${x'))));
      expect
        .soft(
          scenario.steps.flatMap(({ expect }) => expect?.taps ?? []),
          text,
        )
        .toEqual(expect.arrayContaining(taps));
      expect
        .soft(
          scenario.steps.flatMap(({ expect }) => expect?.briefly ?? []),
          text,
        )
        .toEqual(briefly);
      expect.soft(lines, text).not.toContain('Saved');
      expect.soft(notes.join('\n'), name).toMatch(note ?? /^$/);
      files.push(file);
    });
  }
  expect(testIn(workspace, ...files)).toContain(`${names.length} passed, 0 failed`);
}

test('widgets that are played in the browser console replay with no console', async ({
  browserConsole,
  host,
}) => {
  await recordAndReplay(browserConsole, host, Object.keys(WIDGETS));
});

test('a recording from Electron replays in Chromium, and offscreen in Electron', async ({ desktop }) => {
  const names = IS_SOAK ? Object.keys(WIDGETS) : ['form', 'hover', 'chat', 'list', 'steppers'];
  await recordAndReplay(desktop.window, desktop, names);
  const { call } = desktop.client;
  const scenarios = names.map((name) => ({ file: `scenarios/${name}.scenario.yaml` }));
  await call('scenario.runAll', { scenarios });
  await expect.poll(async () => (await call('scenario.list', {})).suite, { timeout: 60_000 }).toBeNull();
  for (const scenario of scenarios) {
    const { state, steps } = await call('scenario.get', scenario);
    expect(state, JSON.stringify(steps.find(({ failure }) => failure))).toBe('passed');
  }
});
