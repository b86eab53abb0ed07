// A failed manual check, and a scenario's history, through edits, renames, other runs and restarts.
import { mkdirSync, renameSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { DatabaseSync } from '@photostructure/sqlite';
import { expect, test } from 'vitest';
import { KEPT_RUNS } from '../../../src-main/store/results.js';
import { withDatabase } from '../../compatibility/readings.js';
import { releaseIn } from '../../compatibility/releases.js';
import { writeFiles, type Files } from '../../support/harness.js';
import { consoleFor, desk, scenarios, send, suiteWith } from '../../support/scenarios.js';

// No step starts a process.
const STUBS = { desk: { result: 1 } };
const OPEN = send('open');
const CLOSE = send('close');
const WRONG = { ...OPEN, expect: { outcome: 'reused' } };
const TIDY = { check: 'The list is tidy' };
const FAST = { check: 'It feels fast' };

const stubbed = (given: object) => ({ stubs: STUBS, ...(Array.isArray(given) ? { steps: given } : given) });

async function consoleWith(a: object, others: Files = {}) {
  const root = suiteWith(desk({ open: '', close: '' }), scenarios({ a: stubbed(a) }), others);
  return consoleAt(root);
}

async function consoleAt(root: string, name?: string) {
  const opened = await consoleFor(root, name);
  const { call, file, host } = opened;
  const refresh = () => host.services.workspace.refresh([host.services.workspace.root]);
  return {
    ...opened,
    save(given: object, stem = 'a') {
      writeFiles(root, scenarios({ [stem]: stubbed(given) }));
      refresh();
    },
    move(from: string, to: string) {
      mkdirSync(dirname(join(root, to)), { recursive: true });
      renameSync(join(root, from), join(root, to));
      refresh();
    },
    remove(other = file) {
      rmSync(join(root, other));
      refresh();
    },
    fail: (step: number, row?: number) =>
      call('scenario.answer', { file, row, step, verdict: 'failed', note: 'Blurred' }),
    /** The indexes of the checks that are failed, with their note. */
    async failed(row?: number, other = file) {
      const { steps } = await call('scenario.get', { file: other, row });
      return steps.flatMap(({ state, note }, index) =>
        state === 'failed' && note === 'Blurred' ? [index] : [],
      );
    },
  };
}

test('a failed check stays failed through runs that do not reach it, and a restart, until it is passed', async () => {
  const first = await consoleWith([OPEN, TIDY]);
  await first.play();
  await first.fail(1);
  first.save([WRONG, TIDY]);
  for (let run = 0; run < KEPT_RUNS; run++) await first.host.services.scenarios.runAll(undefined);
  expect((await first.get()).history.map(({ failedAt }) => failedAt)).toEqual(
    Array(KEPT_RUNS).fill('Add x: open'),
  );
  expect(await first.failed()).toEqual([1]);
  first.save([OPEN, TIDY]);
  await first.host.close();

  const { call, file, play, reach, failed } = await consoleAt(first.root);
  expect(await play()).toMatchObject({ state: 'failed', steps: [{}, { state: 'failed', note: 'Blurred' }] });
  await call('scenario.run', { file });
  await reach(/waiting/);
  await call('scenario.answer', { file, verdict: 'skipped' });
  await reach(/failed/);
  await call('scenario.answer', { file, step: 1, verdict: 'skipped' });
  expect(await failed()).toEqual([1]);

  await call('scenario.run', { file, through: 0 });
  await reach(/paused/);
  await call('scenario.stop', { file });
  expect((await call('scenario.list', {})).scenarios).toMatchObject([{ state: 'failed', skipped: 0 }]);
  await call('scenario.answer', { file, step: 1, verdict: 'passed' });
  expect(await reach(/stopped/)).toMatchObject({ steps: [{}, { state: 'pending' }] });
  expect(await play()).toMatchObject({ state: 'passed', steps: [{}, { state: 'skipped' }] });
});

test('a run that is stopped after a failed check has failed, and its check can be edited while it waits', async () => {
  const { call, file, reach, save, get, failed } = await consoleWith([OPEN, TIDY, FAST]);
  await call('scenario.run', { file });
  await reach(/waiting/);
  save([CLOSE, OPEN, { check: 'Neat' }, FAST]);
  await call('scenario.answer', { file, step: 2, verdict: 'failed', note: 'Blurred' });
  await call('scenario.stop', { file });
  expect(await failed()).toEqual([2]);
  expect(await get()).toMatchObject({
    state: 'failed',
    history: [{ state: 'failed' }],
    failingSince: expect.any(Number),
  });
});

test('a verdict follows its check through edits, and never goes to another check', async () => {
  const { play, fail, failed, save, edit } = await consoleWith([OPEN, TIDY, CLOSE, FAST]);
  await play();
  await fail(1);
  await edit({ kind: 'title', step: 1, title: 'Nothing overlaps' });
  await edit({ kind: 'move', step: 1, to: 3 });
  expect(await failed()).toEqual([3]);

  const edits: [string, object[], number[]][] = [
    ['retitled and moved at once', [OPEN, { check: 'Nothing overlaps now' }, CLOSE, FAST], [1]],
    [
      'retitled, behind a new check',
      [OPEN, { check: 'Blue' }, { check: 'Nothing overlaps at all' }, CLOSE, FAST],
      [2],
    ],
    [
      'reworded, behind a new check that is less alike',
      [OPEN, { check: 'Nothing blinks at all' }, { check: 'Nothing ever overlaps at all' }, CLOSE, FAST],
      [2],
    ],
    ['retitled with the others', [OPEN, { check: 'Red' }, TIDY, CLOSE, { check: 'Quick' }], [2]],
    ['its neighbours are deleted', [TIDY, CLOSE], [0]],
    ['a twin comes before it', [OPEN, TIDY, OPEN, TIDY, CLOSE], [3]],
    ['it is deleted, and its twin is not', [OPEN, TIDY, OPEN, CLOSE], []],
    ['another check takes its place', [OPEN, TIDY, OPEN, FAST, CLOSE], []],
    ['it comes back', [OPEN, TIDY, OPEN, FAST, TIDY, CLOSE], [4]],
  ];
  for (const [what, steps, expected] of edits) {
    save(steps);
    expect(await failed(), what).toEqual(expected);
  }
  save([{ stpo: 'x' }]);
  save([OPEN, TIDY, OPEN, FAST, TIDY, CLOSE]);
  expect(await play()).toMatchObject({ state: 'failed' });
  expect(await failed()).toEqual([4]);
});

test('a verdict stays with its row of data, and with its use of a shared check', async () => {
  const include = (place: string) => ({ include: 'look.steps.yaml', with: { place } });
  const withRows = (cities: string[], steps = [include('map'), include('list')]) => ({
    rows: cities.map((city) => ({ city })),
    steps: [OPEN, ...steps],
  });
  const { play, fail, failed, save, get } = await consoleWith(withRows(['Oslo', 'Rome', 'Faro']), {
    'look.steps.yaml': { version: 2, variables: { place: '' }, steps: [{ check: 'See the ${place}' }] },
  });
  const failedByRow = (rows: number) =>
    Promise.all(Array.from({ length: rows }, (_, index) => failed(index + 1)));
  await play(2);
  await fail(2, 2);
  save(withRows(['Kyoto', 'Oslo', 'Rome', 'Faro']));
  expect(await failedByRow(4)).toEqual([[], [], [2], []]);
  expect(await get(3)).toMatchObject({ outOfDate: false, history: [{ state: 'failed' }] });
  save(withRows(['Kyoto', 'Oslo', 'Faro']));
  expect(await failedByRow(3)).toEqual([[], [], []]);
  save(withRows(['Rome', 'Faro']));
  save(withRows(['Roma', 'Faro'], [include('list'), include('map')]));
  expect(await failedByRow(2)).toEqual([[1], []]);
});

test('history and verdicts follow a renamed file, and come back with a deleted one', async () => {
  const steps = [OPEN, TIDY, CLOSE];
  const first = await consoleWith(steps, scenarios({ twin: stubbed(steps) }));
  const { history } = await first.play();
  await first.fail(1);
  first.remove();
  expect(await first.failed(undefined, 'twin.scenario.yaml')).toEqual([]);
  first.save(steps);
  first.move('a.scenario.yaml', 'b.scenario.yaml');
  const file = 'b.scenario.yaml';
  expect(await first.call('scenario.get', { file })).toMatchObject({ state: 'failed', outOfDate: false });
  expect(await first.call('scenario.get', { file, run: history[0].id })).toMatchObject({ file });
  await first.host.close();

  rmSync(join(first.root, file));
  writeFiles(first.root, scenarios({ 'moved/c': stubbed([...steps, FAST]) }));
  const { get, failed } = await consoleAt(first.root, 'moved/c.scenario.yaml');
  expect([await failed(), (await get()).history.length]).toEqual([[1], 1]);
});

test("a new scenario with a deleted one's name has no history, and a kept finding has its own", async () => {
  const finding = 'storyscope-results/f.scenario.yaml';
  const { call, play, get, save, remove, host } = await consoleWith([OPEN], {
    [finding]: { version: 2, ...stubbed([WRONG]) },
  });
  await play();
  remove();
  save([CLOSE]);
  expect(await get()).toMatchObject({ state: 'idle', history: [] });

  const created = await call('scenario.create', { name: 'New' });
  await host.services.scenarios.runAll([created, { file: finding }]);
  remove(created.file);
  await call('scenario.create', { name: 'New' });
  expect(await call('scenario.get', created)).toMatchObject({ state: 'idle', history: [] });

  save([WRONG], 'scenarios/f');
  await host.services.scenarios.runAll([{ file: 'scenarios/f.scenario.yaml' }]);
  remove('scenarios/f.scenario.yaml');
  const { history, story } = await call('scenario.get', { file: finding });
  const kept = await call('explore.keep', { file: finding });
  expect(await call('scenario.get', kept)).toMatchObject({
    state: 'failed',
    outOfDate: false,
    history,
    story,
  });
});

test('a run that was stepped through does not make a scenario flaky', async () => {
  const { call, file, play, reach, root } = await consoleWith(
    { stubs: {}, steps: [OPEN, { expect: { result: false } }] },
    {
      ...desk({ open: "return (await import('node:fs')).existsSync('rain')" }),
      'desk/rain': '',
    },
  );
  expect((await play()).state).toBe('failed');
  rmSync(join(root, 'desk/rain'));
  await call('scenario.run', { file, through: 0 });
  await reach(/paused/);
  await call('scenario.run', { file });
  expect((await reach(/passed/)).flaky).toBe(false);
  expect((await play()).flaky).toBe(true);
});

test('a failed check in a database of format 3 stands, even if a later run there lost it', async () => {
  const root = withDatabase(releaseIn('1687684'));
  const database = new DatabaseSync(join(root, '.storyscope/stories.db'));
  database.exec(`INSERT INTO results (scenario, summary, report)
    SELECT scenario, json_set(summary, '$.state', 'passed', '$.skipped', 1, '$.failedAt', NULL),
      json_set(report, '$.report.state', 'passed', '$.report.steps[1].state', 'skipped', '$.report.steps[1].note', '')
    FROM results WHERE scenario LIKE '%judged%' ORDER BY id DESC LIMIT 1`);
  database.close();
  const file = 'scenarios/judged.scenario.yaml';
  const failed = { state: 'failed', steps: [{}, { state: 'failed', note: 'It is curt.' }] };

  const first = await consoleFor(root, file);
  expect(await first.get()).toMatchObject({ ...failed, outOfDate: false, history: [{}, {}, {}] });
  await first.edit({ kind: 'title', step: 1, title: 'Polite?' });
  expect(await first.get()).toMatchObject(failed);
  await first.call('scenario.answer', { file, step: 1, verdict: 'passed', note: 'Fine now' });
  await first.host.close();
  expect(await (await consoleFor(root, file)).get()).toMatchObject({
    state: 'passed',
    steps: [{}, { note: 'Fine now' }],
  });
});
