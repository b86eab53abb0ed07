import fc from 'fast-check';
import { expect, test } from 'vitest';
import { methods } from '../../../src-main/protocol/methods/index.js';
import { damaged, noise, runs } from '../../support/arbitraries.js';
import { puppet, rawSocket, run, startHost } from '../../support/harness.js';

async function fuzzed() {
  const started = await startHost({
    ...puppet('a', { go: { to: 'place' } }),
    'a.scenario.yaml': 'version: 1\nsteps: [{ story: stop }]',
  });
  await started.call('workspace.stubUnrunnable', { enabled: true });
  await started.call('module.stub', { module: 'a', stub: {} });
  await started.add('x', run('a'));
  return started;
}

test('no frame crashes or hangs the bus, before or after hello', async () => {
  const { host } = await fuzzed();
  const valid = fc.constantFrom(
    JSON.stringify({
      jsonrpc: '2.0',
      id: 1,
      method: 'story.addModule',
      params: {
        story: 's',
        name: 'x',
        intent: { action: 'go', parameters: { to: { type: 'place', value: [1] } } },
      },
    }),
    JSON.stringify([
      { jsonrpc: '2.0', id: 1, method: 'story.list' },
      { jsonrpc: '2.0', id: 2, error: { code: 1, data: null } },
    ]),
  );
  for (const greeting of [undefined, { protocol: 1, token: host.token, features: ['batch'] }]) {
    const { socket, ask } = await rawSocket(host.url);
    if (greeting) await ask('hello', greeting);
    const statuses = new Set();
    let onProbe = () => {};
    socket.on('message', (data) => {
      for (const { id, error } of [JSON.parse(String(data))].flat()) {
        statuses.add(error?.data.status);
        if (id === 'probe') onProbe();
      }
    });
    await fc.assert(
      fc.asyncProperty(fc.oneof(damaged(valid), noise), async (frame) => {
        socket.send(frame);
        socket.send('{"jsonrpc":"2.0","id":"probe","method":"story.list"}');
        await new Promise<void>((resolve) => {
          onProbe = resolve;
        });
      }),
      runs(1000),
    );
    expect(statuses).toContain('INVALID_COMMAND');
    expect(statuses).not.toContain('INTERNAL_ERROR');
  }
});

test('no params make a method fail without a name', async () => {
  const { call } = await fuzzed();
  const odd = fc.constantFrom(
    '',
    '__proto__',
    'constructor',
    '/',
    '/0/-',
    '\0',
    '\ud800',
    'x'.repeat(300),
    -1,
    0,
    1,
    2,
    2 ** 40,
    1.5,
    true,
    null,
    [],
    ['x'],
    ['x', 'y'],
    {},
  );
  const likely: Record<string, unknown[]> = {
    story: ['s', 't'],
    name: ['x', 'to'],
    path: [['x']],
    as: [['x']],
    module: ['a'],
    file: ['a/meta/a.cmx', 'a.scenario.yaml', 'storyscope.json', 'a/meta/a.cmx/x.cmx'],
    intent: [run('a'), { action: 'go', parameters: { to: { type: 'place', value: {} } } }],
    stub: [{}],
    text: ['{}'],
    base: [null],
    enabled: [true],
    seq: [1],
    watch: [1],
  };
  // Breakpoints would hold the adds that follow, and without its stub the module would be launched hundreds of times.
  const names = Object.keys(methods).filter(
    (name) => !['hello', 'breakpoint.set', 'module.stub', 'module.create'].includes(name),
  );
  const calls = fc.constantFrom(...names).chain((name) => {
    const fields = Object.entries(methods[name].params.shape).map(([key, schema]) => {
      const leftOut = schema.safeParse(undefined).success ? fc.constant(undefined) : odd;
      const usual = likely[key] ? fc.constantFrom(...likely[key]) : leftOut;
      return [key, fc.oneof({ weight: 3, arbitrary: usual }, { weight: 1, arbitrary: odd })];
    });
    return fc.tuple(fc.constant(name), fc.record(Object.fromEntries(fields)));
  });
  let succeeded = 0;
  await fc.assert(
    fc.asyncProperty(calls, async ([name, params]) => {
      await call(name, params).then(
        () => succeeded++,
        ({ status, message }) =>
          expect(`${status}: ${message}`).not.toMatch(/^(INTERNAL_ERROR|STORAGE_FAILED)/),
      );
    }),
    { ...runs(4000), endOnFailure: true },
  );
  expect(succeeded).toBeGreaterThan(1000);
});
