import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { connect } from '../../../src-main/sdk/index.js';
import { noteFailure, traceOf } from '../../../src-main/trace/export-trace.js';
import { damaged, noise, runs } from '../../support/arbitraries.js';
import {
  CLI,
  cli,
  failureOf,
  posixTest,
  puppet,
  read,
  run,
  script,
  serve,
  startHost,
  startProcess,
  workspaceWith,
} from '../../support/harness.js';

async function textOfTrace(call: Parameters<typeof traceOf>[0], story: string) {
  let text = '';
  for await (const piece of traceOf(call, story)) text += piece;
  return text;
}

async function exported() {
  const host = await serve(
    workspaceWith({ ...puppet('a'), ...puppet('t', {}, { composition_pattern: 'ticker' }) }),
  );
  const leak = `const secrets = [process.env.STORYSCOPE_TOKEN, '${host.ready.token}']; console.log('tokens', ...secrets);`;
  await host.add(
    'x',
    script(
      'a',
      `${leak} await module.show([{ type: 'text', text: 'hi' }]); await module.ownLink('k').set(1); await module.addModule('c', { action: 't.run' }); return secrets.length`,
    ),
  );
  await expect.poll(() => host.logs()).toHaveLength(1);
  const file = join(host.root, 'bug.trace.jsonl');
  expect(cli(['export', 's', file, '--workspace', host.root]).status).toBe(0);
  return { ...host, file, text: read(file) };
}

posixTest('an export that fails midway leaves the earlier trace whole, and no other file', async () => {
  const { root, file, text, add } = await exported();
  await add('x', script('a', "return 'x'.repeat(100_000)"));
  const before = readdirSync(root);
  const limited = startProcess(
    'sh',
    ['-c', 'ulimit -f 50; exec "$@"', 'sh', process.execPath, CLI, 'export', 's', file],
    { cwd: root },
  );
  expect((await limited.exited)[0]).toBe(1);
  await expect.poll(() => limited.output.stderr).toContain(`${file} could not be written`);
  expect([read(file), readdirSync(root)]).toEqual([text, before]);

  expect(cli(['export', 's', file], { cwd: root }).status).toBe(0);
  expect(read(file)).toContain('x'.repeat(100_000));
});

posixTest('an export to standard output is the trace alone', async () => {
  const { root, text } = await exported();
  const command = ['-c', '"$@" | cat', 'sh', process.execPath, CLI, 'export', 's', '/dev/stdout'];
  expect(execFileSync('sh', command, { cwd: root, encoding: 'utf8' })).toBe(text);
});

test('a trace holds no token, and shows the same story elsewhere, read-only and across a restart', async () => {
  const { text, call: there } = await exported();
  expect(text).toContain('tokens [token] [token]');
  expect(text).not.toContain('sst_');

  const first = await startHost({});
  await first.call('trace.import', { text: text.slice(0, 99), more: true });
  const story = (await first.call('trace.import', { text: text.slice(99).replaceAll('\n', '\r\n') })).story!;
  await first.host.close();
  const { call, add, logs } = await startHost(first.root);
  const shapes = async (ask: typeof call, id: string) => [
    (await ask('story.timeline', { story: id })).rows.map((row) => ({ ...row, detail: '' })),
    (await ask('story.stage', { story: id })).surfaces.map(({ frame, view }) => [frame, view]),
  ];
  expect(await shapes(call, story)).toEqual(await shapes(there, 's'));
  expect(await logs(story)).toEqual(['tokens [token] [token]']);
  const notLive = { state: 'stopped', stateAtExport: 'running', pid: null };
  expect((await call('story.get', { story })).instances).toMatchObject([notLive, notLive]);

  for (const attempt of [
    () => add('x', run('a'), story),
    () => call('story.resume', { story }),
    () => call('link.set', { story, path: ['x'], name: 'k', own: true, value: 2 }),
  ]) {
    expect((await failureOf(attempt())).message).toContain('read-only');
  }
});

test('a trace opens with any kind of line end', async () => {
  const { text, call } = await exported();
  const { events } = await call('story.get', { story: 's' });
  for (const lineEnd of ['\n', '\r\n', '\r']) {
    const { story } = await call('trace.import', { text: text.replaceAll('\n', lineEnd) });
    expect((await call('story.get', { story: story! })).events).toBe(events);
  }
});

test('a trace that is being opened is not listed, and is gone if its client or its host goes', async () => {
  const { text, root, child, exited, call, ready } = await exported();
  const half = { text: text.split('\n').slice(0, 4).join('\n'), more: true };
  const isStored = (ask: typeof call) => ask('story.get', { story: 's (trace)' }).then(Boolean, () => false);
  const other = await connect(ready);
  await other.call('trace.import', half);
  expect([await isStored(call), (await call('story.list', {})).stories.length]).toEqual([true, 1]);
  await other.close();
  await expect.poll(() => isStored(call)).toBe(false);

  await call('trace.import', half);
  await call('story.stop', { story: 's' });
  child.kill('SIGKILL');
  await exited;
  expect(await isStored((await startHost(root)).call)).toBe(false);
});

test('a long trace opens from pieces that are sent at once, while the host answers other calls', async () => {
  const { add, call, root } = await startHost(puppet('a'));
  await add('x', script('a', "await module.ownLink('k').set(1)"));
  const [header, ...lines] = (await textOfTrace(call, 's')).trim().split('\n');
  const { event } = JSON.parse(lines.find((line) => line.includes('"kind":"link"'))!);
  const events = Array.from({ length: 10_000 }, (_, n) =>
    JSON.stringify({ event: { ...event, seq: n + 1 } }),
  );
  const start = `${header}\r`;
  const rest = `\n${events.join('\r\n')}\r\n{"end":{"events":10000,"logs":0}}`;
  const other = await connect({ workspace: root });
  const opened = Promise.all([
    call('trace.import', { text: start, more: true }),
    call('trace.import', { text: rest }),
  ]);
  const counts = new Set<number>();
  while (!counts.has(10_000))
    counts.add(
      await other.call('story.get', { story: 's (trace)' }).then(
        (story) => story.events,
        () => 0,
      ),
    );
  expect(await opened).toEqual([{ story: null }, { story: 's (trace)' }]);
  expect([...counts].filter((count) => count > 0 && count < 10_000)).not.toEqual([]);
});

test('a trace that is too large to open is exported with a warning', async () => {
  const { add, call } = await startHost(puppet('a'));
  await add('x', run('a'));
  const warningsAfter = async (bytes: number) => {
    const warnings: string[] = [];
    // The last number of a cursor counts the bytes so far.
    const larger = (async (method, { story, cursor }) =>
      call(method, {
        story,
        cursor: cursor?.[0] === 0 ? [...cursor.slice(0, -1), bytes] : cursor,
      })) as typeof call;
    for await (const piece of traceOf(larger, 's', (warning) => warnings.push(warning)))
      expect(piece).not.toBe('');
    return warnings;
  };
  expect(await warningsAfter(255 * 2 ** 20)).toEqual([]);
  expect(await warningsAfter(256 * 2 ** 20)).toEqual([expect.stringMatching(/has 257 MiB.*up to 256 MiB/)]);
});

test('a damaged or newer trace is refused by name, and nothing of it is kept', async () => {
  const { text } = await exported();
  const lines = text.split('\n');
  const { call } = await startHost({});
  for (const [given, message] of [
    ['{"name": "App"}', /not a Storyscope trace/],
    [text.replace('"version":1', '"version":3'), /version 3, from a newer Storyscope/],
    [lines.slice(0, 4).join('\n'), /cut off after event 3/],
    [text.slice(0, lines[0].length + 30), /damaged at line 2/],
    [[...lines.slice(0, 2), ...lines.slice(3)].join('\n'), /line 3: event 2 is missing/],
    [text.replace('"modules":', '"failure":{"headline":7},"modules":'), /line 1: header\.failure\.headline/],
    [text.replace('"outcome":"launched"', '"outcome":7'), /line 2: event\.outcome/],
  ] as const) {
    expect((await failureOf(call('trace.import', { text: given }))).message).toMatch(message);
  }
  expect((await call('story.list', {})).stories).toEqual([]);
});

test('no text crashes the trace reader: it is refused, or opens and can be looked at', async () => {
  const { text } = await exported();
  const { call } = await startHost({});
  await fc.assert(
    fc.asyncProperty(fc.oneof(damaged(fc.constant(text)), noise), async (given) => {
      const { story } = await call('trace.import', { text: given }).catch(({ status }) => {
        expect(status).toBe('INVALID_COMMAND');
        return { story: null };
      });
      if (story === null) return;
      for (const method of [
        'story.get',
        'story.timeline',
        'story.stage',
        'story.links',
        'story.mermaid',
      ] as const) {
        await call(method, { story }).catch(({ status }) => expect(status).not.toBe('INTERNAL_ERROR'));
      }
    }),
    runs(500),
  );
});

test('"storyscope FILE" opens a trace with no workspace', async () => {
  const { file } = await exported();
  const { output } = startProcess(process.execPath, [CLI, file, '--port', '0'], {
    env: { ELECTRON_OVERRIDE_DIST_PATH: '/nowhere' },
  });
  await expect.poll(() => output.stdout).toContain('Bus');
  const workspace = /serving (.*)\. Press/.exec(output.stdout)![1];
  expect(cli(['stories', '--json', '--workspace', workspace]).json.stories).toMatchObject([
    { id: 's (trace)', readOnly: true },
  ]);
});

test("users' text stays text in Mermaid", async () => {
  const { add, call } = await startHost(puppet('a'));
  await add('x; end', { handler: 'a', action: '%%{init}%%\n<b>a->>b: #1' });
  expect((await call('story.mermaid', { story: 's' })).text.split('\n')).toEqual([
    'sequenceDiagram',
    '  actor console',
    '  participant i1 as x#59; end',
    '  console->>i1: #37;#37;#123;init#125;#37;#37; #60;b#62;a-#62;#62;b#58; #35;1 (launched)',
    '',
  ]);
});

test("a failed scenario's trace names the step, with its values, and what was expected", () => {
  const add = { name: 'sky', ...script('sky', 'return 1') };
  const root = workspaceWith({
    ...puppet('sky'),
    'a.scenario.yaml': { version: 1, steps: [{ add }, { add, timeoutMs: 3000, expect: { result: 2 } }] },
  });
  expect(cli(['test'], { cwd: root }).status).toBe(1);
  const [trace] = readdirSync(join(root, 'storyscope-results'));
  expect(read(root, 'storyscope-results', trace)).toMatch(
    /The scenario failed: .*Add sky: sky\.script · return 1[^]*Expected: 2[^]*Actual: 1/,
  );
});

test('a failed manual check is in the trace after a restart, and after each further export', async () => {
  const file = 'walk.scenario.yaml';
  const add = { name: 'x', ...run('a') };
  const first = await startHost({
    ...puppet('a'),
    [file]: { version: 1, name: 'Walk', steps: [{ add }, { check: 'It is steady' }, { add }] },
  });
  const report = () => first.call('scenario.get', { file });
  await first.call('scenario.run', { file });
  await expect.poll(report).toMatchObject({ state: 'waiting' });
  await first.call('scenario.answer', { file, verdict: 'failed', note: 'It flickered' });
  await expect.poll(report).toMatchObject({ state: 'failed' });
  const { story, steps } = await report();
  await first.host.close();

  let name = story!;
  for (let round = 0; round < 2; round++) {
    const { call, host, logs } = await startHost(first.root);
    name = (await call('trace.import', { text: await textOfTrace(call, name) })).story!;
    const { failure, events } = await call('story.get', { story: name });
    expect(failure).toMatchObject({
      headline: '“Walk” failed at step 2',
      step: 'It is steady',
      message: 'The manual check failed: It flickered',
      seq: steps[1].until,
      until: steps[1].until,
    });
    expect(failure!.until).toBeLessThan(events);
    expect(await logs(name)).toEqual([expect.stringContaining('step 2'), failure!.message]);
    await host.close();
  }
});

test("a test's failure opens on the latest event; the first is kept, and it goes with its story", async () => {
  const { add, call } = await startHost(puppet('a'));
  await add('x', run('a'));
  const { events } = await call('story.get', { story: 's' });
  await call('story.note', { story: 's', text: 'No failure' });
  await noteFailure(call, 's', 'The test "t" failed: Error: no\n\nExpected: 1');
  await noteFailure(call, 's', 'And so did this');
  const text = await textOfTrace(call, 's');
  const failureIn = async (given: string) =>
    (await call('story.get', { story: (await call('trace.import', { text: given })).story! })).failure;
  const failure = {
    headline: 'The test "t" failed: Error: no',
    message: 'Expected: 1',
    seq: events,
    until: events,
  };
  expect(await failureIn(text)).toEqual(failure);
  expect(await failureIn(text.replace(/"until":\d+/, '"until":9999'))).toEqual(failure);

  await call('story.delete', { story: 's' });
  await add('x', run('a'));
  expect((await call('story.get', { story: 's' })).failure).toBeUndefined();
});
