// Manifests as Fuchsia's own apps have them: with no "binary", and often with no facet.
import { expect, test } from 'vitest';
import { codesOf, failureOf, startHost, workspaceWith, writeFiles } from '../../support/harness.js';

const PLAIN = { program: { data: 'data/tracker' }, sandbox: { services: ['fuchsia.logger.LogSink'] } };
const WITH_FACET = {
  ...PLAIN,
  facets: { 'fuchsia.module': { '@version': 2, intent_filters: [{ action: 'game.play', parameters: [] }] } },
};
const answering = (word: string) => `
import { startModule } from 'storyscope/sdk';
const word: string = '${word}';
startModule({ onIntent: () => word });`;

const FILES = {
  'game/meta/board.cmx': WITH_FACET,
  'game/meta/tracker.cmx': PLAIN,
  'game/meta/game_tests.cmx': PLAIN,
  'game/src/board.ts': answering('board'),
  'game/src/tracker.ts': answering('tracker'),
};
const SETTINGS = { modules: { board: { binary: 'src/board.ts' }, tracker: { binary: 'src/tracker.ts' } } };

test('the settings give a binary, and make a module of a component that has no facet', async () => {
  const { add, call, root } = await startHost({ ...FILES, 'storyscope.json': SETTINGS });
  expect((await add('a', { action: 'game.play' })).result).toBe('board');
  expect((await add('b', { handler: 'tracker' })).result).toBe('tracker');
  const url = 'fuchsia-pkg://fuchsia.com/game#meta/tracker.cmx';
  expect((await add('b', { handler: url, action: 'anything' })).outcome).toBe('reused');
  await call('module.stub', { module: 'tracker', stub: { result: 'stubbed' } });
  expect((await add('c', { handler: 'tracker' })).result).toBe('stubbed');
  expect((await call('index.list', {})).entries.map(({ name }) => name)).toEqual(['board', 'tracker']);
  expect(codesOf(root)).toEqual([]);
});

test('an intent for a component that is not named says what to add, and that works', async () => {
  const { add, root } = await startHost(FILES);
  const { status, message } = await failureOf(add('b', { handler: 'tracker' }));
  expect(status).toBe('UNKNOWN_HANDLER');
  expect(message).toContain('game/meta/tracker.cmx exists, but has no module facet');
  const remedy = /("modules": .*\} \})/.exec(message)![1].replace('main.js', 'src/tracker.ts');
  writeFiles(root, { 'storyscope.json': `{ ${remedy} }` });
  await expect
    .poll(() => add('b', { handler: 'tracker' }).catch(String))
    .toMatchObject({ result: 'tracker' });
});

test('the name of a package still means its one declared module', async () => {
  const { add, call } = await startHost({
    ...FILES,
    'game/meta/game.cmx': PLAIN,
    'storyscope.json': { modules: { game: { binary: 'src/board.ts' } } },
  });
  expect((await add('a', { handler: 'game' })).result).toBe('board');
  expect((await call('index.list', {})).entries).toHaveLength(1);
});

test.each(['src/missing.ts', '../outside.js'])(
  'the binary %s is a warning, and fails a launch',
  async (binary) => {
    const root = workspaceWith({
      ...FILES,
      'outside.js': '',
      'storyscope.json': { modules: { board: { binary } } },
    });
    expect(codesOf(root)).toEqual(['cannot-run']);
    const { add } = await startHost(root);
    const { status, message } = await failureOf(add('a', { action: 'game.play' }));
    expect([status, message.includes(binary)]).toEqual(['LAUNCH_FAILED', true]);
  },
);
