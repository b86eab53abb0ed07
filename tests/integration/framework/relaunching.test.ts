// What an instance is given when it starts again, by Resume, Restart, reload or a stub.
import { describe, expect, test } from 'vitest';
import { seenValues } from '../../../src-main/host/types/type-samples.js';
import { runSync } from '../../../src-main/timing/incremental.js';
import { failureOf, moduleFiles, read, startHost, STRING, urlOf, writeFiles } from '../../support/harness.js';

/** It shows and answers its word, and prints each intent. A parent passes its word on, and shows the child's answer. */
const ECHO = `
import { startModule } from 'storyscope/sdk';
const say = (module, word) => module.addModule('child', { action: 'say', parameters: { word: { value: word } } });
startModule({
  async onIntent(intent, module) {
    const { word } = await module.values(intent);
    console.log('got', word, intent.redelivered ?? 'new');
    const text = intent.action === 'pass' ? 'child said ' + (await say(module, word + '')).result : word;
    await module.show([{ type: 'text', text }, { type: 'input', id: 'say', label: 'Say' }]);
    return intent.action === 'forward' ? (await module.addModule('child', { ...intent, action: 'say' })).result : word;
  },
  onTap: ({ value }, module) => say(module, value),
});`;

const word = { word: STRING };
const FILES = moduleFiles('echo', { say: word, pass: word, forward: word }, ECHO);
const intent = (action: string, value: string) => ({ action, parameters: { word: { value } } });
const story = 's';

async function start(files = {}) {
  const host = await startHost({ ...FILES, ...files });
  const { call } = host;
  const settle = () => call('story.settle', { story, timeoutMs: 60_000 });
  return {
    ...host,
    settle,
    edit: (path: string[], value: string) => call('link.set', { story, path, name: 'word', value }),
    tap: (value: string) => call('view.tap', { story, path: ['x'], id: 'say', value }),
    async shown() {
      await settle();
      return (await call('story.stage', { story })).surfaces.map(({ view }) => view?.[0].text);
    },
    async got(lane = 'x') {
      await settle();
      const { lines } = await call('story.logs', { story, lane });
      return lines.filter(({ text }) => text.startsWith('got')).map(({ text }) => text.slice(4));
    },
    /** Sends an intent that a breakpoint holds. */
    async hold(value: string) {
      await call('breakpoint.set', { breakpoint: { name: 'x' }, enabled: true });
      const answer = host.add('x', intent('say', value)).catch((error) => error);
      const held = async () => (await call('story.get', { story })).held;
      await expect.poll(held).toHaveLength(1);
      return { answer, held, seq: (await held())[0].seq };
    },
    async save(change: (source: string) => string) {
      const lives = (await host.instance('x')).lives.length;
      writeFiles(host.root, { 'echo/main.mjs': change(read(host.root, 'echo/main.mjs')) });
      await expect.poll(async () => (await host.instance('x')).lives.length).toBeGreaterThan(lives);
    },
  };
}

const RELOADING = { 'storyscope.json': { modules: { echo: { reload: true } } } };

test('it starts from its links as they are now, and is told why it has the intent again', async () => {
  const { add, call, edit, got, save, settle } = await start(RELOADING);
  await add('x', intent('say', 'one'));
  await call('story.stop', { story });
  await edit(['x'], 'two');
  await call('story.resume', { story });
  await settle();
  await edit(['x'], 'three');
  await call('story.restartModule', { story, path: ['x'] });
  await settle();
  await edit(['x'], 'four');
  await save((source) => `${source}\n`);
  expect(await got()).toEqual(['one new', 'two resumed', 'three restarted', 'four reloaded']);
});

describe('a child', () => {
  test('stays where a tap sent it, and its parent gets the answer that it got before', async () => {
    const { add, call, tap, shown, got } = await start();
    await add('x', intent('pass', 'one'));
    await tap('two');
    for (const again of ['story.resume', 'story.restartModule', 'story.resume']) {
      if (again === 'story.resume') await call('story.stop', { story });
      await call(again, again === 'story.resume' ? { story } : { story, path: ['x'] });
      expect(await shown()).toEqual(['child said one', 'two']);
    }
    expect(await got('x/child')).toEqual(['one new', 'two new', 'two resumed', 'two resumed']);
    const { rows } = await call('story.timeline', { story, filter: { text: 'skipped' } });
    expect(rows).toMatchObject(Array(3).fill({ lane: 'x/child', from: 'x', title: 'say' }));
  });

  test("follows an edit of its parent's link made while they were stopped, even to a value that it has had", async () => {
    const { add, call, tap, edit, shown } = await start();
    await add('x', intent('pass', 'one'));
    await tap('two');
    await tap('three');
    await call('story.stop', { story });
    await edit(['x'], 'two');
    await call('story.resume', { story });
    expect(await shown()).toEqual(['child said two', 'two']);
    expect(
      (await call('story.timeline', { story })).rows.filter(({ race }) => race?.kind === 'overwrote'),
    ).toEqual([]);
  });

  test("follows its parent's new code, there and back", async () => {
    const parent = moduleFiles('parent', { lead: word }, ECHO.replace("'pass'", "'lead'"));
    const settings = { 'storyscope.json': { modules: { parent: { reload: true } } } };
    const { root, add, shown } = await start({ ...parent, ...settings });
    await add('x', intent('lead', 'one'));
    for (const ending of ['!', '']) {
      writeFiles(root, {
        'parent/main.mjs': parent['parent/main.mjs'].replace("word + ''", `word + '${ending}'`),
      });
      await expect.poll(shown).toEqual([`child said one${ending}`, `one${ending}`]);
    }
  });

  test('stays as it is under a breakpoint, and when only its parent is restarted after a stop', async () => {
    const { add, call, tap, shown, edit } = await start();
    await add('x', intent('pass', 'one'));
    await tap('two');
    await call('breakpoint.set', { breakpoint: { name: 'child' }, enabled: true });
    await call('story.stop', { story });
    await call('story.resume', { story });
    expect(await shown()).toEqual(['child said one', 'two']);
    await call('story.stop', { story });
    await edit(['x', 'child'], 'three');
    await call('story.restartModule', { story, path: ['x'] });
    expect(await shown()).toEqual(['child said one', 'three']);
  });

  test('keeps its link while its parent goes back to waiting, and a watcher does not append again', async () => {
    const source = `import { startModule } from 'storyscope/sdk';
      const say = (module, value) => module.addModule('child', { action: 'say', parameters: { word: { value } } });
      startModule({
        async onIntent({ action }, module) {
          await say(module, 'first');
          const word = module.child('child').link('word');
          await word.set('set by the handler');
          await module.show([{ type: 'input', id: 'say', label: 'Say' }]);
          if (action === 'wait') await new Promise(() => {});
          setImmediate(() => word.watch((value) => module.ownLink('heard').set(value, { pointer: '/-' })));
        },
        onTap: ({ value }, module) => say(module, value),
      });`;
    const { add, call, tap, settle } = await start(moduleFiles('asker', { wait: {}, hear: {} }, source));
    add('x', { action: 'wait' }).catch(() => undefined);
    await add('y', { action: 'hear' });
    await settle();
    await tap('second');
    const links = async () =>
      (await call('story.links', { story })).links.map(({ content }) => content.value);
    const before = await links();
    await call('story.stop', { story });
    await call('story.resume', { story });
    await settle();
    expect(await links()).toEqual(before);
    expect(before).toEqual(expect.arrayContaining(['second', ['set by the handler']]));
  });

  test('can be sent the intent that was delivered again', async () => {
    const { add, call, got, events } = await start();
    await add('x', intent('forward', 'one'));
    await call('story.restartModule', { story, path: ['x'] });
    expect(await got('x/child')).toEqual(['one new', 'one restarted']);
    expect((await events('result')).filter(({ error }) => error)).toEqual([]);
  });
});

describe('at a breakpoint', () => {
  test('a rejected first intent is never delivered, and its values are in no link', async () => {
    const { add, call, hold, got, save, instance } = await start(RELOADING);
    const { seq } = await hold('never');
    await call('breakpoint.reject', { story, seq });
    await call('story.restartModule', { story, path: ['x'] });
    await save((source) => `${source}\n`);
    await call('story.stop', { story });
    await call('story.resume', { story });
    expect(await got()).toEqual([]);
    expect(await instance('x')).toMatchObject({ state: 'running', lives: { length: 4 } });
    expect((await call('link.get', { story, path: ['x'], name: 'word' })).value).toBeUndefined();
    await call('breakpoint.set', { breakpoint: { name: 'x' }, enabled: false });
    expect(await add('x', intent('say', 'one'))).toMatchObject({ outcome: 'reused', result: 'one' });
  });

  test.each(['first', 'second'])(
    'a %s intent stays held through a save and a stub, and goes on into the new code',
    async (nth) => {
      const { add, call, hold, save } = await start(RELOADING);
      if (nth === 'second') await add('x', intent('say', 'one'));
      const { seq, answer, held } = await hold('two');
      await save((source) => source.replace(': word;\n  },', ": word + '!';\n  },"));
      await call('module.stub', { module: 'echo', stub: { result: 'stubbed' } });
      await call('module.stub', { module: 'echo', stub: null });
      expect(await held()).toEqual([{ seq, lane: 'x' }]);
      await call('breakpoint.continue', { story, seq });
      expect(await answer).toMatchObject({ result: 'two!' });
    },
  );

  test('it stays held, with the tap behind it, through a save that has a mistake', async () => {
    const { add, call, hold, save, tap, instance, root } = await start(RELOADING);
    await add('x', intent('say', 'one'));
    const { seq, answer, held } = await hold('two');
    const tapped = tap('three');
    const source = read(root, 'echo/main.mjs');
    await save(() => 'oops(');
    await expect.poll(() => instance('x')).toMatchObject({ state: 'failed' });
    expect(await held()).toEqual([{ seq, lane: 'x' }]);
    await save(() => source);
    await call('breakpoint.continue', { story, seq });
    expect([await answer, await tapped]).toMatchObject([{ result: 'two' }, { result: { result: 'three' } }]);

    const last = await hold('four');
    await save(() => 'oops(');
    await expect.poll(() => instance('x')).toMatchObject({ state: 'failed' });
    await call('story.stop', { story });
    expect(await last.answer).toMatchObject({ status: 'MODULE_EXITED' });
  });

  test("a child's rejected intent is not delivered by a resume", async () => {
    const { add, call, got } = await start();
    await call('breakpoint.set', { breakpoint: { name: 'child' }, enabled: true });
    const answer = failureOf(add('x', intent('pass', 'never')));
    const held = async () => (await call('story.get', { story })).held;
    await expect.poll(held).toHaveLength(1);
    await call('breakpoint.reject', { story, seq: (await held())[0].seq });
    await answer;
    await call('breakpoint.set', { breakpoint: { name: 'child' }, enabled: false });
    await call('story.stop', { story });
    await call('story.resume', { story });
    expect([await got(), await got('x/child')]).toEqual([['never new', 'never resumed'], []]);
  });

  test('a save does not run the intent that only a stub has answered', async () => {
    const { add, call, hold, save, got } = await start(RELOADING);
    await call('module.stub', { module: 'echo', stub: { result: 'stubbed' } });
    await add('x', intent('say', 'one'));
    await hold('two');
    await call('module.stub', { module: 'echo', stub: null });
    await save((source) => `${source}\n`);
    expect(await got()).toEqual([]);
  });

  test('a stop fails a held intent, and a resume does not deliver it', async () => {
    const { add, call, hold, got } = await start();
    await add('x', intent('say', 'one'));
    const { seq, answer } = await hold('two');
    await call('story.stop', { story });
    await call('story.resume', { story });
    expect(await answer).toMatchObject({ status: 'MODULE_EXITED' });
    expect((await failureOf(call('breakpoint.continue', { story, seq }))).message).toContain(
      'not an intent that is being held',
    );
    expect(await got()).toEqual(['one new', 'one resumed']);
  });

  test('an edit is what the row, the inspector, Infer, a fresh instance and a restart all have', async () => {
    const { host, call, hold, got } = await start();
    const { seq, answer } = await hold('typo');
    await call('breakpoint.continue', { story, seq, intent: intent('say', 'fixed') });
    await answer;
    const [row] = (await call('story.timeline', { story })).rows;
    expect(row).toMatchObject({ seq, label: 'launched, edited', detail: expect.stringContaining('fixed') });
    expect((await call('story.inspect', { story, seq })).edit).toMatchObject({
      event: { intent: intent('say', 'fixed') },
      changes: [{ where: 'word', before: 'typo', after: 'fixed' }],
    });
    expect(await call('story.sendFresh', { story, seq })).toEqual({
      answered: true,
      result: [],
      view: [],
      links: [],
    });
    expect(runSync(seenValues(host.services, STRING)).values).toEqual(['fixed']);
    await call('story.restartModule', { story, path: ['x'] });
    expect(await got()).toEqual(['fixed new', 'fixed restarted']);
  });
});

test('when a stub is removed, the real code runs its intent only when a person asks', async () => {
  const { add, call, got, instance, logs } = await start();
  await call('module.stub', { module: 'echo', stub: { result: 'stubbed' } });
  await add('x', intent('say', 'one'));
  await call('module.stub', { module: 'echo', stub: null });
  expect(await got()).toEqual([]);
  expect(await instance('x')).toMatchObject({ state: 'stopped' });
  expect(await logs()).toEqual([expect.stringContaining('Restart the instance')]);
  await call('story.restartModule', { story, path: ['x'] });
  expect(await got()).toEqual(['one restarted']);
});

test('instances follow a converted manifest, whether they are running or stopped', async () => {
  const manifest = { binary: 'main.mjs', action: 'old', parameters: [{ name: 'word', type: STRING }] };
  const { add, call, edit, got, instances } = await start({
    'old/meta/module.json': manifest,
    'old/main.mjs': ECHO,
  });
  for (const name of ['x', 'y']) await add(name, intent('old', 'one'));
  await call('story.stopModule', { story, path: ['x'] });
  await edit(['x'], 'two');
  const file = 'old/meta/module.json';
  await call('manifest.convert', { file, apply: (await call('manifest.convert', { file })).hash });
  expect((await instances()).map(({ url }) => url)).toEqual([urlOf('old'), urlOf('old')]);
  expect(await add('y', intent('old', 'three'))).toMatchObject({ outcome: 'reused', result: 'three' });
  await call('story.resume', { story });
  expect(await got()).toEqual(['one new', 'two resumed']);
});

test('a stub that is saved in the settings applies, though an earlier one was removed', async () => {
  const { add, call, root } = await start({
    'storyscope.json': { modules: { echo: { stub: { result: 'first' } } } },
  });
  await call('module.stub', { module: 'echo', stub: null });
  expect((await add('x', intent('say', 'real'))).result).toBe('real');
  writeFiles(root, { 'storyscope.json': { modules: { echo: { stub: { result: 'second' } } } } });
  await expect.poll(() => add('y', intent('say', 'real'))).toMatchObject({ result: 'second' });
});
