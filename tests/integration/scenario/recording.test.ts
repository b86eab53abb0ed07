import { cpSync, existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import {
  cli,
  codesOf,
  EXAMPLE,
  failureOf,
  puppet,
  read,
  run,
  script,
  serve,
  startHost,
  workspaceWith,
} from '../../support/harness.js';

const modules = { 'storyscope.json': {}, ...puppet('a', { typed: { who: 'person' } }), ...puppet('b') };
const testIn = (root: string, ...args: string[]) => cli(['test', ...args], { cwd: root });

describe('recording', () => {
  test('a story with every kind of action replays, with nothing in it that would differ', async () => {
    const { root, add: send, call } = await startHost(modules);
    const volatile =
      "return { pid: process.pid, at: Date.now(), micros: Date.now() * 1000, sent: 'localhost:3000', iso: new Date().toISOString(), ref: await module.createEntity('t', 1), id: crypto.randomUUID(), cwd: process.cwd(), steady: '${not-a-variable}' }";
    const { result } = await send('x', script('a', volatile));
    await send(
      'x',
      script(
        'a',
        "await module.show([{ type: 'text', text: 'pid ' + process.pid }, { type: 'input', id: 'code', label: 'Code' }])",
      ),
    );
    const waiting = send('x', script('a', 'return new Promise((resolve) => (memory.go = resolve))'));
    await call('view.tap', {
      story: 's',
      path: ['x'],
      id: 'code',
      value: "memory.go('late'); return 'typed'",
    });
    await waiting;
    const { reference } = await call('entity.create', { story: 's', type: 'person', data: { name: 'Fox' } });
    await call('story.addModule', {
      story: 's',
      as: ['x'],
      name: 'c',
      intent: { action: 'typed', parameters: { who: { entity: reference } } },
      surface: { dependency: 'dependent' },
    });
    await call('entity.set', { story: 's', reference, data: { name: 'Otter' } });
    await call('link.set', { story: 's', path: ['x', 'c'], name: 'who', value: { name: 'Heron' } });
    await failureOf(send('y', { action: 'nothing' }));
    await call('module.stub', { module: 'b', stub: { result: 'canned' } });
    await send('z', run('b'));
    await call('story.crashModule', { story: 's', path: ['x', 'c'] });
    await call('story.stop', { story: 's' });
    await call('story.removeModule', { story: 's', path: ['x'] });
    await call('story.resume', { story: 's' });

    const { file, notes } = await call('scenario.record', { story: 's', name: 'All of it' });
    const text = read(root, file);
    expect([file, notes]).toEqual(['scenarios/all-of-it.scenario.yaml', []]);
    for (const differing of [String(result.pid), String(result.at), result.iso, result.ref, result.id, root])
      expect(text).not.toContain(differing);
    for (const kept of [
      'sent: localhost:3000',
      'not-a-variable',
      'wait: false',
      'entityData',
      'fails: NO_MODULES_FOUND',
      'canned',
      'crash: x/c',
      'story: resume',
      'state: removed',
    ])
      expect(text).toContain(kept);
    expect(testIn(root, '--repeat', '3').stdout).toContain('3 passed, 0 failed');
    expect((await failureOf(call('scenario.record', { story: 's', name: 'All of it' }))).message).toContain(
      'exists already',
    );
  });

  test('a part keeps what came before as set-up, and drops what came after', async () => {
    const { root, add: send, call, events } = await startHost(modules);
    for (const word of ['first', 'second', 'third'])
      await send('x', script('a', `return '${word}'.toUpperCase()`));
    const { seq } = (await events('intent'))[1];
    const text = read(
      root,
      (await call('scenario.record', { story: 's', name: 'part', from: seq, to: seq })).file,
    );
    expect(['Set up: Add x', 'FIRST', 'SECOND', 'third'].map((part) => text.includes(part))).toEqual([
      true,
      false,
      true,
      false,
    ]);
    expect(testIn(root).status).toBe(0);
  });
});

describe('the recorder never saves what the reader refuses', () => {
  test.each(['SIGTERM', 'SIGKILL'] as const)(
    'the example, recorded after a %s and a new start, replays',
    async (signal) => {
      const root = workspaceWith({});
      cpSync(EXAMPLE, root, { recursive: true });
      const { call, child, exited } = await serve(root);
      await call('workspace.playTour', {});
      child.kill(signal);
      await exited;
      const again = await startHost(root);
      const stopped = await again.call('scenario.record', { story: 'dinner', name: 'stopped' });
      await again.call('story.resume', { story: 'dinner' });
      await expect
        .poll(async () =>
          (await again.call('story.timeline', { story: 'dinner' })).rows.some(({ pending }) => pending),
        )
        .toBe(false);
      const resumed = await again.call('scenario.record', { story: 'dinner', name: 'resumed' });
      expect(testIn(root, stopped.file, resumed.file)).toMatchObject({
        stderr: '',
        stdout: expect.stringContaining('2 passed, 0 failed'),
      });
    },
  );

  test('text that YAML or a scenario would read otherwise replays as text', async () => {
    const { root, add, call } = await startHost(modules);
    const odd = [
      '“quoted”',
      '02134',
      '1e3',
      'Order #5',
      '#fff',
      'a, b',
      '${any}',
      '${x}',
      '$${',
      'null',
      '*a',
      '- b',
      ' c ',
    ];
    for (const name of odd) {
      const view = [{ type: 'text', text: name }];
      await add(
        name,
        script('a', `await module.show(${JSON.stringify(view)}); return ${JSON.stringify({ [name]: name })}`),
      );
      await call('link.set', { story: 's', path: [name], name, own: true, value: name });
      await failureOf(add(name, { action: 'typed', parameters: { who: { entity: name } } }));
    }
    await call('scenario.record', { story: 's', name: 'odd' });
    expect(testIn(root)).toMatchObject({ stderr: '', stdout: expect.stringContaining('1 passed, 0 failed') });
  });

  test('an entity that is edited next is expected as it was', async () => {
    const { root, add, call } = await startHost(modules);
    const { result: reference } = await add(
      'x',
      script(
        'a',
        "const made = await module.createEntity('t', 'first'); await module.ownLink('held').setEntity(made); return made",
      ),
    );
    await call('entity.set', { story: 's', reference, data: 'second' });
    await call('scenario.record', { story: 's', name: 'edit' });
    expect(testIn(root, '--timeout', '3000').stdout).toContain('1 passed, 0 failed');
  });

  test('a module that has left the workspace is noted, and not named', async () => {
    const first = await startHost(modules);
    await first.add('x', run('a'));
    await first.call('module.stub', { module: 'b', stub: {} });
    await first.add('y', run('b'));
    await first.host.close();
    for (const name of ['a', 'b']) rmSync(join(first.root, name), { recursive: true });
    const { call } = await startHost(first.root);
    const { notes } = await call('scenario.record', { story: 's', name: 'gone' });
    expect(notes).toEqual([
      expect.stringContaining('a.cmx is not indexed'),
      expect.stringContaining('b.cmx is not indexed'),
    ]);
    expect(codesOf(first.root)).toEqual(['step-would-fail', 'step-would-fail']);
  });

  test('where it cannot write a scenario that reads, it says why and writes none', async () => {
    const { root, add, call } = await startHost(modules);
    await add('x', script('a', "return '['.repeat(600)"));
    expect((await failureOf(call('scenario.record', { story: 's', name: 'deep' }))).message).toMatch(
      /^Nothing was saved.*Nesting is limited/,
    );
    expect(existsSync(join(root, 'scenarios'))).toBe(false);
  });
});
