import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import {
  CLI,
  failureOf,
  moduleFiles,
  puppet,
  rawSocket,
  read,
  run,
  script,
  startHost,
} from '../../support/harness.js';
import { python, pythonScript } from '../../support/python.js';

test.each([
  ['throws', "throw new Error('bad day')", 'HANDLER_REJECTED', /bad day/],
  [
    'passes on a refusal of its own add',
    "await module.addModule('c', { action: 'nothing' })",
    'HANDLER_REJECTED',
    /No module declares/,
  ],
  ['returns what JSON cannot hold', 'return 1n', 'HANDLER_REJECTED', /BigInt/],
  ['exits', "console.error('dying'); process.exit(3)", 'MODULE_EXITED', /code 3[^]*dying/],
  ['is killed', "process.kill(process.pid, 'SIGKILL')", 'MODULE_EXITED', /SIGKILL/],
  [
    'disconnects',
    'memory.onStop = () => new Promise(() => setInterval(() => {}, 1000)); process._getActiveHandles().find((handle) => handle.remotePort).destroy(); await new Promise(() => {})',
    'MODULE_EXITED',
    /closed its connection/,
  ],
])('sender never told: a handler that %s settles its sender by name', async (_, body, status, message) => {
  const { add } = await startHost(puppet('a'));
  expect(await failureOf(add('x', script('a', body)))).toMatchObject({
    status,
    message: expect.stringMatching(message),
  });
});

test("the log of a throw ends with the handler's own line", async () => {
  const source = "import { startModule } from 'storyscope/sdk';\nstartModule({ onIntent: () => null.city });";
  const { add, logs } = await startHost(moduleFiles('sky', { 'sky.run': {} }, source));
  await failureOf(add('sky', run('sky')));
  await expect
    .poll(logs)
    .toEqual([expect.stringContaining('TypeError'), expect.stringMatching(/sky\/main\.mjs:2:\d+/)]);
});

test('so does that of a module with the SDK bundled into its own file', async () => {
  const sdk = read(dirname(CLI), '../sdk/index.cjs');
  const { add, logs } = await startHost({
    'sky/meta/module.json': { binary: 'main.cjs', action: 'sky.run', parameters: [] },
    'sky/main.cjs': `${sdk}\nexports.startModule({ onIntent: () => null.city });`,
  });
  await failureOf(add('sky', run('sky')));
  await expect.poll(logs).toContainEqual(expect.stringContaining(`main.cjs:${sdk.split('\n').length + 1}:`));
});

test("a row gives a handler's own words apart, whatever the instance is called", async () => {
  const { add, call } = await startHost(puppet('sky'));
  await failureOf(add('x rejected the intent: y', script('sky', "throw new Error('No sky today')")));
  expect((await call('story.timeline', { story: 's' })).rows).toMatchObject([{ thrown: 'No sky today' }]);
});

test('whatever a JavaScript handler throws gives words', async () => {
  const { add, call } = await startHost(puppet('a'));
  const cases = [
    ["{ code: 42, message: 'quota used up' }", 'quota used up { code: 42 }'],
    ['{ status: 503, body: { retry: true } }', 'It threw { status: 503, body: { retry: true } }.'],
    ['undefined', 'It threw undefined.'],
    ["''", "It threw ''."],
    ["'plain words'", 'plain words'],
    ["Symbol('odd')", 'It threw Symbol(odd).'],
    ['Object.create(null)', 'It threw [Object: null prototype] {}.'],
    ['new (class OutOfStock extends Error {})()', 'OutOfStock'],
    [
      "new Error('fetch failed', { cause: new Error('ECONNREFUSED') })",
      'fetch failed (caused by: ECONNREFUSED)',
    ],
    ["new AggregateError([new Error('one'), 'two'])", 'AggregateError (caused by: one; two)'],
    ["(await import('node:vm')).runInNewContext('new Error(`elsewhere`)')", 'elsewhere'],
    ["{ get message() { throw new Error('again') } }", 'It threw a value that throws when it is looked at.'],
  ];
  for (const [thrown] of cases)
    expect((await failureOf(add('x', script('a', `throw ${thrown}`)))).status).toBe('HANDLER_REJECTED');
  expect((await call('story.timeline', { story: 's' })).rows.map(({ thrown }) => thrown)).toEqual(
    cases.map(([, words]) => words),
  );
  expect((await failureOf(add('x', script('a', "throw new Error('long'.repeat(5e6))")))).message).toContain(
    'longlong',
  );
});

test.each([
  ['class Abort(BaseException): pass\nraise Abort("no more")', 'HANDLER_REJECTED', 'Abort: no more'],
  ['raise asyncio.TimeoutError()', 'HANDLER_REJECTED', /intent: TimeoutError$/],
  [
    'raise ValueError("bad") from KeyError("k")',
    'HANDLER_REJECTED',
    "ValueError: bad (caused by: KeyError: 'k')",
  ],
  [
    'class Mute(Exception):\n def __str__(self): raise TypeError()\nraise Mute()',
    'HANDLER_REJECTED',
    /intent: Mute$/,
  ],
  ['raise ValueError("long" * 5_000_000)', 'HANDLER_REJECTED', 'ValueError: longlong'],
  ['asyncio.current_task().cancel()\nawait asyncio.sleep(9)', 'HANDLER_REJECTED', 'CancelledError'],
  ['sys.exit("no licence")', 'MODULE_EXITED', /code 1\.\n.*\nno licence$/],
  [
    'import threading, time\nthreading.Thread(target=lambda: time.sleep(600)).start()\nsys.exit("bye")',
    'MODULE_EXITED',
    'bye',
  ],
  ['sys.stderr.close()\nraise ValueError("unprinted")', 'HANDLER_REJECTED', 'ValueError: unprinted'],
])('a Python handler that runs %j settles its sender', async (body, status, words) => {
  const { add } = await startHost(python);
  expect(await failureOf(add('x', pythonScript(body)))).toMatchObject({
    status,
    message: typeof words === 'string' ? expect.stringContaining(words) : expect.stringMatching(words),
  });
});

test('a Python handler whose task a newer intent cancels settles by name, and the module goes on', async () => {
  const { add } = await startHost(python);
  const first = failureOf(
    add(
      'x',
      pythonScript('memory["task"] = asyncio.ensure_future(asyncio.sleep(600))\nawait memory["task"]'),
    ),
  );
  expect((await add('x', pythonScript('return memory["task"].cancel("superseded")'))).result).toBe(true);
  expect(await first).toMatchObject({
    status: 'HANDLER_REJECTED',
    message: expect.stringMatching(/CancelledError: .* was cancelled \(superseded\)/),
  });
});

test('a bare module whose answer cannot be read does not leave its sender waiting', async () => {
  const { host, add, logs } = await startHost(puppet('a'));
  const { ask, socket } = await rawSocket(host.url);
  await ask('hello', { protocol: 1, token: host.token, attach: { module: 'a' } });
  let answer: (id: number) => (string | Buffer)[];
  socket.on('message', (frame) => {
    const { id, method } = JSON.parse(String(frame));
    if (method === 'handleIntent') for (const sent of answer(id)) socket.send(sent);
  });
  for (const [frames, words] of [
    [(id) => [`{"jsonrpc": "2.0", "result": {"id": 99, "mean": NaN}, "id": ${id}}`], 'result.mean is NaN'],
    [(id) => [Buffer.from(`{"jsonrpc": "2.0", "id": ${id}, "result": 1}`)], 'not binary ones'],
    [(id) => [`{"id": "${id}", "result": 1}`], 'No call with the id "3" is waiting'],
    [(id) => [`{"id": ${id}, "error": {"code": 7, "message": ""}}`], '"code":7'],
    [() => ['{"jsonrpc": "2.0", "result": 1}'], 'has no "id"'],
    [(id) => [`[{"jsonrpc": "2.0", "id": ${id}, "result": 1}]`], 'needs the feature "batch"'],
  ] as const) {
    answer = frames;
    expect((await failureOf(add('x', run('a')))).message).toContain(words);
  }
  expect(await logs()).toContainEqual(expect.stringContaining('No call with the id "3" is waiting'));
});
