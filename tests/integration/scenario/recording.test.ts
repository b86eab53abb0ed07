import { cpSync, existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { recordScenario } from '../../../src-main/scenario/recorder/record.js';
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
  writeFiles,
} from '../../support/harness.js';
import { consoleFor, desk, scenarios, suiteWith } from '../../support/scenarios.js';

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

describe('what a recording says of faults', () => {
  const child = "await module.addModule('child', { action: 'help' }).catch(() => null); return 'done'";
  const sound = { open: child, help: 'return 1' };

  async function recordDesk(acts: Record<string, string>, ...actions: string[]) {
    const host = await consoleFor(suiteWith(desk(acts)));
    for (const action of actions) await host.add('x', { action }).catch(() => undefined);
    const record = () => host.call('scenario.record', { story: 's', name: 'a', file: host.file });
    return { ...host, record, steps: () => parse(host.text()).steps };
  }

  test('a sound story ends with "sound", which catches a late throw and one that a parent catches', async () => {
    const { record, steps, play, root } = await recordDesk({ ...sound, help: '', fail: '' }, 'open');
    expect((await record()).notes).toEqual([]);
    expect(steps().at(-1)).toEqual({ expect: { sound: true } });
    expect((await play()).state).toBe('passed');
    const late = "setTimeout(() => { throw new Error('late') }, 500);";
    const second = "await module.addModule('second', { action: 'fail' }).catch(() => null);";
    for (const [change, message] of [
      [late, /^x crashed at desk\/main.mjs:\d+: Error: late/],
      [second, /^x\/second threw at desk\/main.mjs:\d+: Error: caught/],
    ] as const) {
      const { 'desk/main.mjs': source } = desk({
        open: change + child,
        help: '',
        fail: "throw new Error('caught')",
      });
      writeFiles(root, { 'desk/main.mjs': source });
      expect((await play()).steps.at(-1)!.failure?.message).toMatch(message);
    }
  });

  test.each([
    ['crashed by itself', { open: 'process.exit(3)' }, /^x crashed: .*failing test.*sound: true/],
    [
      'threw, and its parent caught that',
      { ...sound, help: "throw new Error('no')" },
      /^x\/child threw at .*Error: no\./,
    ],
  ])('a story in which a module %s is saved with a warning', async (_, acts, warning) => {
    const { record, text } = await recordDesk(acts, 'open');
    expect((await record()).notes).toEqual([expect.stringMatching(warning)]);
    expect(text()).not.toContain('sound');
  });

  test('a process that was killed from outside is no fault, and an unanswered intent is not sound', async () => {
    const { record, text, instance, add, call, events, root } = await recordDesk(
      { open: '', wait: 'await new Promise(() => {})' },
      'open',
    );
    process.kill((await instance('x'))!.pid!, 'SIGKILL');
    await expect.poll(async () => (await instance('x'))!.state).toBe('failed');
    void add('y', { action: 'wait' }).catch(() => undefined);
    await expect.poll(() => events('intent')).toHaveLength(2);
    expect([(await record()).notes, text().includes('sound')]).toEqual([[], false]);
    const early = await call('scenario.record', {
      story: 's',
      name: 'b',
      to: (await events('intent'))[1].seq - 1,
    });
    expect(read(root, early.file)).toMatch(/crash: x[^]*sound: true/);
  });

  test('an intent that was rejected at a breakpoint is noted', async () => {
    const { record, add, call, events } = await recordDesk({ open: '' });
    await call('breakpoint.set', { breakpoint: { action: 'open' }, enabled: true });
    const sent = failureOf(add('x', { action: 'open' }));
    await expect.poll(() => events('intent').catch(() => [])).toHaveLength(1);
    await call('breakpoint.reject', { story: 's', seq: 1 });
    await sent;
    expect((await record()).notes).toEqual([expect.stringContaining('rejected at a breakpoint')]);
  });
});

describe('stubs in a recording', () => {
  test('are those of the saved part, and one that has not answered waits in a replay too', async () => {
    const { root, add, call, events } = await startHost(modules);
    await call('module.stub', { module: 'a', stub: { delayMs: 600_000 } });
    await call('module.stub', { module: 'b', stub: { result: 1 } });
    void add('x', run('a')).catch(() => undefined);
    await add('y', run('b'));
    const { file } = await call('scenario.record', {
      story: 's',
      name: 'a',
      to: (await events('intent'))[0].seq,
    });
    expect(parse(read(root, file)).stubs).toEqual({ a: { delayMs: 3_600_000 } });
  });

  test('are added by recording more', async () => {
    const written = { stubs: { a: { result: 'own' } }, steps: [{ add: { name: 'x', ...run('a') } }] };
    const { call, file, reach, add, edit, text, play } = await consoleFor(
      suiteWith(modules, scenarios({ a: written })),
    );
    await call('scenario.run', { file, through: 0, record: true });
    const { story } = await reach(/paused/);
    await call('module.stub', { module: 'b', stub: { result: 'canned' } });
    await add('x', run('a'), story!);
    await add('y', run('b'), story!);
    expect((await edit({ kind: 'recorded' })).notes).toEqual([expect.stringContaining('now stubs b')]);
    expect(parse(text()).stubs).toEqual({ a: { result: 'own' }, b: { result: 'canned' } });
    await call('module.stub', { module: 'b', stub: null });
    expect((await play()).state).toBe('passed');
  });
});

test('a value that differs in each run becomes a wildcard, or is named in a note', async () => {
  const now = Date.now();
  const phone = 4155550134;
  const sure = [now / 1000, now * 1000 + 7, now * 1e6, `${now}000007`, now + 0.273901];
  const likely = [
    0.8444218515250481,
    41.27390193939209,
    '7412869301553',
    [7412, 869301553],
    'Order #995754',
    'k3j9x2m7qz',
    { elapsedMs: 3 },
    'no5ekf',
    '/tmp/loan-a3d4da.pdf',
    `Due ${new Date(now + 14 * 86_400_000).toISOString().slice(0, 10)}`,
  ];
  const steady = [0.1 + 0.2, 1 / 3, 1250000, 37.422131, 'iPhone 15', phone, '2020-03-11T16:05Z'];
  const values = [...sure, ...likely, ...steady];
  const { root, add, call } = await startHost(puppet('a', { give: { phone: 'Phone' } }));
  const outcomes = {};
  for (const [n, value] of values.entries()) {
    const story = JSON.stringify(value);
    await call('module.stub', { module: 'a', stub: { result: value } });
    await add('x', { action: 'give', parameters: { phone: { type: 'Phone', value: phone } } }, story);
    const { file, notes } = await call('scenario.record', { story, name: `n${n}` });
    outcomes[story] = [read(root, file).includes('${any}'), notes.length];
  }
  const each = (some: unknown[], outcome: unknown) => some.map((value) => [JSON.stringify(value), outcome]);
  expect(outcomes).toEqual(
    Object.fromEntries([...each(sure, [true, 0]), ...each(likely, [false, 1]), ...each(steady, [false, 0])]),
  );
});

test('a note names a view that keeps changing, and a key under which nothing is expected', async () => {
  const { add, call, events } = await startHost(modules);
  const ticking = `let tick = 0;
    setInterval(() => module.show([{ type: 'text', text: 'Tick ' + ++tick }]), 20);
    return { [crypto.randomUUID()]: 1 }`;
  await add('x', script('a', ticking));
  await expect.poll(async () => (await events('view')).length).toBeGreaterThan(4);
  expect((await call('scenario.record', { story: 's', name: 'n' })).notes).toEqual([
    expect.stringContaining('Nothing is expected under'),
    expect.stringContaining('"x" kept changing its view by itself'),
  ]);
});

describe('a large story', () => {
  test('is recorded while the host answers other calls, and refused with the part that fits', async () => {
    const { root, add, call } = await startHost(modules);
    await call('module.stub', { module: 'a', stub: { result: 'word '.repeat(30_000) } });
    for (let count = 0; count < 8; count++) await add('x', run('a'));
    const { status, message } = await failureOf(call('scenario.record', { story: 's', name: 'all' }));
    expect([status, message]).toEqual(['LIMIT_EXCEEDED', expect.stringContaining('Only 5 steps would fit')]);

    const to = Number(/up to event (\d+)/.exec(message)![1]);
    const saved = call('scenario.record', { story: 's', name: 'part', to });
    await call('story.list', {});
    expect(existsSync(join(root, 'scenarios'))).toBe(false);
    expect(parse(read(root, (await saved).file)).steps).toHaveLength(6);
  });

  test('is refused at its 5,001st step, or at a step that is too large by itself', () => {
    const options = { workspace: '/shop', moduleNames: new Map(), waivers: {}, secrets: {} };
    const refused = (seq: number, value: string) => ({
      seq,
      time: seq,
      kind: 'rejected' as const,
      from: [],
      path: ['x'],
      intent: { action: 'a', parameters: { word: { value } } },
      error: { status: 'NO_MODULES_FOUND' as const, message: '' },
    });
    const many = Array.from({ length: 5001 }, (_, index) => refused(index + 1, ''));
    expect(() => recordScenario(many, 'a', options)).toThrow(/limited to 5,000 steps.*up to event 5000/);
    const large = refused(2, 'x'.repeat(3 * 2 ** 20));
    expect(() => recordScenario([many[0], large], 'a', options)).toThrow('Only 1 step would fit');
  });

  test('is refused unread when it is past the limit, and an early part of it is not', async () => {
    const { add, call, host } = await startHost(modules);
    await call('module.stub', { module: 'a', stub: {} });
    for (let count = 0; count < 8; count++) await add('x', run('a'));
    host.services.store.story('s').journal.bytesUpTo = (last) => last * 3 * 2 ** 20;
    const { message } = await failureOf(call('scenario.record', { story: 's', name: 'all' }));
    expect(message).toMatch(/^Recording is limited to 20,000 events and 32 MiB.*up to event/);
    const to = Number(/up to event (\d+)/.exec(message)![1]);
    expect((await call('scenario.record', { story: 's', name: 'part', to })).notes).toEqual([]);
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
