import { expect, test } from 'vitest';
import {
  cli,
  facet,
  failureOf,
  posixTest,
  puppet,
  startHost,
  startProcess,
  STRING,
  workspaceWith,
} from '../../support/harness.js';

const SOURCE = `
import os
from storyscope import Module, StoryscopeError

module = Module()
seen = []
module.child("c").watch(seen.append)

@module.on_intent
async def handle(intent):
    text = intent.value("text")
    if text == "raise":
        raise ValueError("bad text")
    if text == "child":
        added = await module.add_module("c", {"action": "a.run"}, {"dependency": "dependent"})
        try:
            await module.add_module("d", {"action": "nothing"})
        except StoryscopeError as error:
            return [added["outcome"], error.status, seen]
    print("got", len(text))
    return [os.getpid(), text]

@module.on_stop
async def save(module):
    await module.own_link("state").set("saved")

module.run()
`;

const files = {
  'py/meta/py.cmx': facet({ py: { text: STRING } }, {}, 'main.py'),
  'py/main.py': SOURCE,
  ...puppet('a'),
};
const saying = (value: string) => ({ action: 'py', parameters: { text: { value } } });

test('a Python module is launched, reused, and carries text of every size of frame', async () => {
  const { add, logs } = await startHost(files);
  const pids = new Set();
  for (const text of ['é家🙂', 'x'.repeat(200), 'y'.repeat(3_000_000)]) {
    const { result } = await add('x', saying(text));
    pids.add(result[0]);
    expect(result[1] === text).toBe(true);
  }
  expect(pids.size).toBe(1);
  await expect.poll(() => logs()).toEqual(['got 3', 'got 200', 'got 3000000']);
});

test('it adds and watches children, gets named errors, rejects, and saves as it stops', async () => {
  const { add, call, events } = await startHost(files);
  expect((await add('x', saying('child'))).result).toEqual([
    'launched',
    'NO_MODULES_FOUND',
    ['absent', 'starting', 'running'],
  ]);
  expect((await events('intent'))[1].cause).toBe(1);
  expect(await failureOf(add('x', saying('raise')))).toMatchObject({
    status: 'HANDLER_REJECTED',
    message: expect.stringContaining('ValueError: bad text'),
  });
  await call('story.stop', { story: 's' });
  expect((await call('link.get', { story: 's', path: ['x'], name: 'state', own: true })).value).toBe('saved');
});

test('it is told when it has an intent again', async () => {
  const source = `
from storyscope import Module
module = Module()
module.on_intent(lambda intent: print(intent.value("text"), intent.redelivered))
module.run()`;
  const { add, call, logs } = await startHost({ ...files, 'py/main.py': source });
  await add('x', saying('one'));
  await call('story.restartModule', { story: 's', path: ['x'] });
  await add('x', saying('two'));
  await expect.poll(() => logs()).toEqual(['one None', 'one restarted', 'two None']);
});

test('an exception in a task, a callback or a thread is a fault, and the process goes on', async () => {
  const { add, events, logs } = await startHost({
    'py/meta/py.cmx': facet({ py: {} }, {}, 'main.py'),
    'py/main.py': `import asyncio, sys, threading
from storyscope import Module
module = Module()

def fail(where):
    raise ValueError(where)

async def task():
    fail("task")

@module.on_intent
def handle(intent):
    threading.Thread(target=sys.exit).start()
    asyncio.create_task(asyncio.sleep(9)).cancel()
    asyncio.create_task(task())
    asyncio.get_running_loop().call_later(0.01, fail, "callback")
    threading.Timer(0.01, fail, ["thread"]).start()

module.run()
`,
  });
  await add('x', { action: 'py' });
  const places = ['callback', 'task', 'thread'];
  await expect
    .poll(async () => (await events('threw')).map(({ error }) => error.message).sort())
    .toEqual(places.map((place) => `"x" threw outside any handler: ValueError: ${place}`));
  for (const { thrown } of await events('threw'))
    expect(thrown.errors[0].frames[0]).toMatchObject({ file: 'py/main.py', line: 6 });
  await expect.poll(async () => (await logs()).join()).toContain('ValueError: thread');
  expect((await add('x', { action: 'py' })).outcome).toBe('reused');
});

test('it starts processes that import its file again, and reads the values of an intent', async () => {
  const { add, call, logs } = await startHost({
    'py/meta/py.cmx': facet({ py: { text: STRING, other: STRING, slot: STRING } }, {}, 'main.py'),
    'py/main.py': `
import multiprocessing
from storyscope import Module

module = Module()

def shout(text, pipe):
    pipe.send(text.upper())

@module.on_intent
async def handle(intent):
    values = await module.values(intent)
    for method in {"spawn", "forkserver"} & {*multiprocessing.get_all_start_methods()}:
        ours, theirs = multiprocessing.Pipe()
        child = multiprocessing.get_context(method).Process(target=shout, args=(values["text"], theirs))
        child.start()
        child.join()
        assert child.exitcode == 0
        values["shouted"] = ours.recv()
    return values

module.run()
`,
  });
  const { reference } = await call('entity.create', { story: 's', type: STRING, data: 'held' });
  const parameters = { text: { value: 'hi' }, other: { entity: reference }, slot: { type: STRING } };
  expect((await add('x', { action: 'py', parameters })).result).toEqual({
    text: 'hi',
    other: 'held',
    shouted: 'HI',
  });
  expect(await logs()).toEqual([]);
});

posixTest(
  'the command that the console offers attaches it, and it comes back after a host restart',
  async () => {
    const first = await startHost(workspaceWith(files, "it's here"));
    const { command } = await first.call('module.command', { module: 'py' });
    const mine = startProcess('sh', ['-c', command.replace('&& env', '&& exec env')]);
    await expect.poll(() => mine.output.stderr).toContain('attached as');
    const [pid] = (await first.add('x', saying('hi'))).result;
    await first.host.close();
    const { instance } = await startHost(first.root);
    await expect.poll(() => instance('x')).toMatchObject({ state: 'running', runner: 'attached', pid });
  },
);

test('storyscope new --python runs; without Python, the error asks for it', async () => {
  const root = workspaceWith({});
  cli(['new', 'one', '--python', '--workspace', root]);
  const { add } = await startHost(root);
  expect(
    (await add('x', { action: 'com.example.one', parameters: { text: { value: 'Ada' } } })).result,
  ).toEqual({ greeting: 'Hello, Ada!', count: 1 });

  const bare = await startHost({
    ...files,
    'storyscope.json': { modules: { py: { env: { PATH: '/nowhere' } } } },
  });
  expect((await failureOf(bare.add('x', saying('hi')))).message).toMatch(
    /"python3" was not found\. Install it/,
  );
});
