import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { DatabaseSync } from '@photostructure/sqlite';
import { expect, test } from 'vitest';
import { formatTime } from '../../../src-main/reports/html/labels.js';
import { KEPT_RUNS } from '../../../src-main/store/results.js';
import { MIGRATIONS } from '../../../src-main/store/schema.js';
import { withDatabase } from '../../compatibility/readings.js';
import { FIRST_RELEASE } from '../../compatibility/releases.js';
import { failureOf, serve, workspaceWith, writeFiles } from '../../support/harness.js';
import { consoleFor, desk, scenarios, send, suiteWith } from '../../support/scenarios.js';

const deskThat = (answer: string) => desk({ open: `return ${answer}`, hang: 'await new Promise(() => {})' });
const ONE = { ...send('open'), expect: { result: 1 } };

test('all run, with a result for each row, and those that were asked for alone', async () => {
  const rows = {
    tags: ['data'],
    rows: [{ n: 1 }, { n: 2 }],
    steps: [{ ...ONE, expect: { result: '${n}' } }],
  };
  const { call, play } = await consoleFor(
    suiteWith(deskThat('1'), scenarios({ a: [ONE, { check: 'Fine?' }], b: rows, c: [] }), {
      'd.steps.yaml': { version: 2, steps: [ONE] },
    }),
  );
  const list = () => call('scenario.list', {});
  await play();
  expect((await list()).scenarios.map(({ state }) => state)).toEqual(['passed', 'idle', 'idle', 'invalid']);
  expect((await call('scenario.report', {})).html).toContain('1 passed, 0 failed, 1 not finished, 2 not run');
  await call('scenario.runAll', {});
  expect((await list()).suite).toMatchObject({ total: 3 });
  await expect.poll(async () => (await list()).suite).toBeNull();
  expect((await list()).scenarios).toMatchObject([
    { name: 'a', row: null, state: 'passed', skipped: 1 },
    { name: 'b [1: 1]', row: 1, state: 'passed', tags: ['data'] },
    { name: 'b [2: 2]', row: 2, state: 'failed' },
    { name: 'c', state: 'invalid' },
  ]);
  expect((await call('story.list', {})).stories).toHaveLength(3);
  expect((await call('scenario.report', {})).html).toContain('2 passed, 1 failed, 1 not finished');
});

test('stopping all ends those that run or are about to, and drops those that wait', async () => {
  const rows = { timeoutMs: 3_600_000, rows: Array(6).fill({}), steps: [send('hang')] };
  const { call, reach } = await consoleFor(suiteWith(deskThat('1'), scenarios({ a: rows })));
  const list = () => call('scenario.list', {});
  await call('scenario.runAll', {});
  await reach(/running/);
  expect((await list()).scenarios.at(-1)!.queued).toBe(true);
  await call('scenario.stopAll', {});
  await expect.poll(async () => (await list()).suite).toBeNull();
  const { scenarios: stopped } = await list();
  expect([stopped[0].state, stopped[5].state, stopped[5].queued]).toEqual(['stopped', 'idle', false]);

  // This time, each has its former story to clear away before it starts.
  await Promise.all([call('scenario.runAll', {}), call('scenario.stopAll', {})]);
  await expect.poll(async () => (await list()).suite).toBeNull();
  expect((await call('story.list', {})).stories.filter(({ live }) => live > 0)).toEqual([]);
});

test('results, verdicts and notes outlast the host, even one that is killed in a walk', async () => {
  const checks = [ONE, { check: 'Tidy?' }, { check: 'Fast?' }];
  const root = suiteWith(deskThat('1'), scenarios({ a: checks, b: checks }));
  const first = await consoleFor(root);
  await first.play();
  await first.call('scenario.answer', { file: first.file, step: 2, verdict: 'failed', note: 'Slow 🐌' });
  const before = await first.get();
  expect(before).toMatchObject({ state: 'failed', flaky: false, history: [{ failedAt: 'Fast?' }] });
  await first.host.close();

  const { call, child, exited } = await serve(root);
  const file = 'b.scenario.yaml';
  const waitingAt = async () =>
    (await call('scenario.get', { file })).steps.findIndex(({ state }) => state === 'waiting');
  await call('scenario.run', { file });
  await expect.poll(waitingAt).toBe(1);
  const early = call('scenario.answer', { file, step: 2, verdict: 'failed' });
  expect((await failureOf(early)).message).toContain('is not at a manual check');
  await call('scenario.answer', { file, verdict: 'passed', note: 'Very' });
  child.kill('SIGKILL');
  await exited;

  const again = await consoleFor(root);
  expect(await again.get()).toEqual(before);
  expect(await again.call('scenario.get', { file })).toMatchObject({
    state: 'stopped',
    steps: [{ state: 'passed' }, { state: 'passed', note: 'Very' }, {}],
  });
  expect((await again.call('scenario.report', { file: first.file })).html).toContain(
    'The Stage at this check',
  );
});

test('a verdict that was given afterwards can be put right', async () => {
  const { call, file, play, get } = await consoleFor(
    suiteWith(deskThat('1'), scenarios({ a: [ONE, { check: 'Tidy?' }] })),
  );
  await play();
  await call('scenario.answer', { file, step: 1, verdict: 'failed' });
  await call('scenario.answer', { file, step: 1, verdict: 'passed', note: 'Wrong button' });
  expect(await get()).toMatchObject({
    state: 'passed',
    failingSince: null,
    steps: [{}, { note: 'Wrong button' }],
  });
  const notManual = call('scenario.answer', { file, step: 0, verdict: 'failed' });
  expect((await failureOf(notManual)).message).toContain('Step 1 of "a.scenario.yaml" is not a manual check');
});

test('the history shows when a scenario began to fail, and fixing a module is not flakiness', async () => {
  const root = suiteWith(deskThat('1'), scenarios({ a: [ONE] }));
  const { play, call, file } = await consoleFor(root);
  await play();
  writeFiles(root, deskThat('22'));
  const { startedAt, history } = await play();
  expect(await play()).toMatchObject({ failingSince: startedAt, flaky: false });
  writeFiles(root, deskThat('1'));
  expect(await play()).toMatchObject({
    failingSince: null,
    flaky: false,
    history: [
      { state: 'passed', changed: ['modules'] },
      { state: 'failed', changed: [], failedAt: 'Add x: open' },
      { state: 'failed', changed: ['modules'] },
      { state: 'passed', changed: [] },
    ],
  });
  expect(await call('scenario.get', { file, run: history[0].id })).toMatchObject({
    story: null,
    steps: [{ failure: { expected: 1, actual: 22 } }],
  });
});

test('one that fails and then passes with nothing changed is flaky, until that leaves its bounded history', async () => {
  const root = suiteWith(deskThat("(await import('node:fs')).existsSync('rain') ? 2 : 1"), {
    ...scenarios({ a: [ONE] }),
    'desk/rain': '',
  });
  const { play, call, file, host } = await consoleFor(root);
  const [oldest] = (await play()).history;
  rmSync(join(root, 'desk/rain'));
  expect(await play()).toMatchObject({ state: 'passed', flaky: true });
  for (let run = 2; run <= KEPT_RUNS; run++) await play();
  expect((await failureOf(call('scenario.get', { file, run: oldest.id }))).message).toContain('no longer');
  await host.close();
  const { flaky, history } = await (await consoleFor(root)).get();
  expect([flaky, history.length]).toEqual([false, KEPT_RUNS]);
});

test('an edit marks a result out of date and keeps what still applies; a comment does not', async () => {
  const text = 'version: 1\nsteps:\n  - add: { name: x, action: open }\n  - expect: { result: 1 }\n';
  const { play, get, edit, call, file } = await consoleFor(
    suiteWith(deskThat('1'), { 'a.scenario.yaml': text }),
  );
  await play();
  const [{ hash }] = (await edit({ kind: 'check', step: 0, text: 'Tidy?' })).rewrites;
  expect(await get()).toMatchObject({
    state: 'passed',
    outOfDate: true,
    steps: [{ state: 'passed' }, { state: 'pending' }, { state: 'passed' }],
  });
  expect((await call('scenario.list', {})).scenarios).toMatchObject([{ outOfDate: true }]);
  const { html } = await call('scenario.report', {});
  expect(html).toContain('0 passed, 0 failed, 1 out of date');
  expect(html).toContain('edited since this run (passed)');
  expect(html).toContain(`Run on ${formatTime((await get()).startedAt!)}`);
  await call('file.save', { file, text: `# A remark\n${text}`, base: hash });
  expect((await get()).outOfDate).toBe(false);
});

test('a database of format 1 keeps every row, and then takes results', async () => {
  const root = withDatabase(FIRST_RELEASE);
  const contents = () => {
    const copy = workspaceWith({});
    cpSync(join(root, '.storyscope'), copy, { recursive: true });
    const database = new DatabaseSync(join(copy, 'stories.db'));
    const tables = ['stories', 'events', 'logs', 'dropped_logs', 'drafts'];
    const rows = tables.map((table) => database.prepare(`SELECT * FROM ${table}`).all());
    const { user_version: version } = database.prepare('PRAGMA user_version').get();
    database.close();
    return { version, rows };
  };
  const before = contents();
  expect([before.version, before.rows[1].length > 0]).toEqual([1, true]);
  const file = 'scenarios/settings.scenario.yaml';
  await (await consoleFor(root, file)).host.close();
  expect(contents()).toMatchObject({ ...before, version: MIGRATIONS.length });

  const second = await consoleFor(root, file);
  await second.play();
  await second.host.close();
  expect((await (await consoleFor(root, file)).get()).history).toMatchObject([{ state: 'passed' }]);
});

test("a failure that an earlier format kept among a story's logs is moved to the story", async () => {
  const root = withDatabase(FIRST_RELEASE);
  const failure = { headline: '“Dinner” failed at step 3', seq: 2, until: 3 };
  const file = join(root, '.storyscope/stories.db');
  // A prepared statement keeps its file locked until it is collected, so the names are read from a copy.
  cpSync(file, `${file}.copy`);
  const copy = new DatabaseSync(`${file}.copy`);
  const [failed, other] = copy.prepare('SELECT id, name FROM stories ORDER BY id DESC').all();
  copy.close();
  const database = new DatabaseSync(file);
  database.exec(
    `INSERT OR REPLACE INTO logs VALUES (${failed.id * 2 ** 32}, 0, '', 'host', '${JSON.stringify(failure)}')`,
  );
  database.close();
  for (const opening of ['migrated', 'reopened']) {
    const { call, host } = await consoleFor(root);
    expect((await call('story.get', { story: failed.name })).failure, opening).toEqual(failure);
    expect((await call('story.get', { story: other.name })).failure, opening).toBeUndefined();
    await host.close();
  }
});

test('a check that a person failed stays failed in a run that nobody attends', async () => {
  const root = suiteWith(desk({ open: '' }), scenarios({ a: [send('open'), { check: 'It looks right' }] }));
  const { call, file, play } = await consoleFor(root);
  await play();
  await call('scenario.answer', { file, step: 1, verdict: 'failed', note: 'Blurred' });
  expect(await play()).toMatchObject({ state: 'failed', steps: [{}, { state: 'failed', note: 'Blurred' }] });
  await call('scenario.answer', { file, step: 1, verdict: 'passed' });
  expect(await play()).toMatchObject({ state: 'passed', steps: [{}, { state: 'skipped' }] });
});

test('a run from the list does not wait for a debugger, as the command line does not', async () => {
  const { call, play } = await consoleFor(suiteWith(deskThat('1'), scenarios({ a: [ONE] })));
  await call('module.configure', { module: 'desk', debug: true });
  const { state, story } = await play();
  expect(state).toBe('passed');
  expect((await call('story.get', { story })).instances).toMatchObject([{ runner: null }]);
});
