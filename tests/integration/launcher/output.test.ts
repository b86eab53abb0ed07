import { spawnSync } from 'node:child_process';
import { describe, expect, onTestFinished, test } from 'vitest';
import {
  facet,
  failureOf,
  isAlive,
  posixTest,
  puppet,
  run,
  script,
  serve,
  startHost,
  workspaceWith,
} from '../../support/harness.js';

const numbered = (count: number) => Array.from({ length: count }, (_, line) => `line ${line}`);
const PRINT = "for (let line = 0; line < 5000; line++) console.log('line', line);";

async function printed(call) {
  const lines = [];
  for (let page; !page || page.length > 0; lines.push(...page))
    page = (await call('story.logs', { story: 's', after: lines.at(-1)?.id ?? 0 })).lines;
  return lines.filter(({ stream }) => stream === 'stdout').map(({ text }) => text);
}

describe('all that was printed is in the log', () => {
  test('when onStop prints it', async () => {
    const { add, call } = await startHost(puppet('a'));
    await add(
      'x',
      script('a', `memory.onStop = () => console.log(${JSON.stringify(numbered(50_000).join('\n'))})`),
    );
    await call('story.stop', { story: 's' });
    expect(await printed(call)).toEqual(numbered(50_000));
  });

  test.each([
    ['exits', 'process.exit(1)'],
    ['throws outside its handler', 'setTimeout(() => null.x); await new Promise(() => {})'],
    ['is killed', "process.kill(process.pid, 'SIGKILL')"],
  ])('when the module then %s', async (_, ending) => {
    const { add, call } = await startHost(puppet('a'));
    await failureOf(add('x', script('a', PRINT + ending)));
    expect(await printed(call)).toEqual(numbered(5000));
  });

  posixTest(
    'when Node is started by a wrapper, with no SDK, in a folder with spaces and quotes',
    async () => {
      const files = {
        'w/meta/w.cmx': facet({ w: {} }, {}, 'run.sh'),
        'w/run.sh': `#!/bin/sh\n"${process.execPath}" -e "${PRINT} process.exit(1)"\n`,
      };
      const { add, call } = await startHost(workspaceWith(files, 'my "own" é'));
      await failureOf(add('x', { action: 'w' }));
      expect(await printed(call)).toEqual(numbered(5000));
    },
  );

  test('as soon as the module has answered', async () => {
    const { add, call } = await startHost(puppet('a'));
    await add('x', script('a', `console.log(${JSON.stringify(numbered(5000).join('\n'))})`));
    expect((await call('story.logs', { story: 's', limit: 1 })).lines).toMatchObject([{ text: 'line 4999' }]);
  });
});

test.each([
  ['its callback', "const flood = () => process.stdout.write('x'.repeat(999) + '\\n', flood); flood();"],
  [
    'drain',
    "const flood = () => { while (process.stdout.write('x\\n')); process.stdout.once('drain', flood); }; flood();",
  ],
  [
    'a pipe of large chunks',
    "const { Readable } = await import('node:stream'); new Readable({ read() { this.push('x\\n'.repeat(20000)); } }).pipe(process.stdout);",
  ],
])('a module that prints without end, paced by %s, still answers', async (_, flood) => {
  const { add, call } = await startHost(puppet('a'));
  await add('x', script('a', flood));
  expect((await call('story.logs', { story: 's', limit: 1 })).lines[0].text).toMatch(/^x/);
  expect((await add('x', run('a'))).result.nth).toBe(2);
});

posixTest.each([
  ['a virtual environment', ['.venv/bin/python', 'main.py']],
  ['a shell', ['sh', '-c', 'python3 main.py']],
  ['a flag that ignores the environment', ['python3', '-E', 'main.py']],
])('Python started by %s prints at once, in UTF-8', async (_, command) => {
  const root = workspaceWith({
    'py/meta/py.cmx': facet({ py: {} }, {}, 'main.py'),
    'py/main.py': `import os, sys\nsys.path.append(os.environ["PYTHONPATH"])\nfrom storyscope import Module\nmodule = Module()\nmodule.on_intent(lambda intent: print("é家🙂"))\nmodule.run()\n`,
    'storyscope.json': { modules: { py: { command } } },
  });
  expect(spawnSync('python3', ['-m', 'venv', '--without-pip', `${root}/py/.venv`]).status).toBe(0);
  const { add, logs } = await serve(root, { env: { PATH: process.env.PATH, PYTHONIOENCODING: 'ascii' } });
  await add('x', { action: 'py' });
  await expect.poll(logs).toEqual(['é家🙂']);
});

describe('a line with no line feed', () => {
  const writing = (text: string) => script('a', `process.stdout.write(${JSON.stringify(text)})`);

  test('is announced by itself, shown as a terminal would leave it, and stays one line', async () => {
    const { add, client, logs } = await startHost(puppet('a'));
    const announced = [];
    await client.onChange((changes) => announced.push(...changes.logs));
    await add('x', writing('copying 10%\rcopying 55%'));
    await expect.poll(() => announced).toContain('s');
    expect(await logs()).toEqual(['copying 55%']);
    await add('x', writing(`${'\rcopying 99%'.repeat(20_000)}\r\x1b[Kdone`));
    expect(await logs()).toEqual(['done']);
    await add('x', writing('!\r\nnext'));
    expect(await logs()).toEqual(['done!', 'next']);
  });

  test('leaves a trace whole, and the lines around an event in place', async () => {
    const { add, call, logs, events } = await startHost(puppet('a'));
    for (const text of ['one', ' two\n', 'three', ` four\n${'more\n'.repeat(300)}`]) {
      await add('x', writing(text));
      await logs();
    }
    const around = (await events('intent'))[2].seq;
    expect((await call('story.logs', { story: 's', around, limit: 2 })).lines).toMatchObject([
      { text: 'one two' },
      { text: 'three four' },
    ]);
    expect(await logs(await throughTrace(call))).toEqual(await logs());
  });
});

async function throughTrace(call) {
  let text = '';
  for (let page; page?.cursor !== null; text += page.text)
    page = await call('trace.export', { story: 's', cursor: page?.cursor });
  return (await call('trace.import', { text })).story;
}

test('a trace keeps the count of the lines that were dropped', async () => {
  const { add, call } = await startHost({ ...puppet('a'), 'storyscope.json': { limits: { logBytes: 21 } } });
  await add('x', script('a', PRINT));
  await call('story.stop', { story: 's' });
  expect((await call('story.logs', { story: await throughTrace(call) })).dropped).toEqual([
    { lane: 'x', lines: 4997 },
  ]);
});

test('a long line is not cut within a character', async () => {
  const { add, logs } = await startHost(puppet('a'));
  await add('x', script('a', "console.log('a' + '🙂'.repeat(20_000))"));
  await expect.poll(async () => (await logs()).join('') === `a${'🙂'.repeat(20_000)}`).toBe(true);
});

test('a search goes by the text that a person sees', async () => {
  const { add, call } = await startHost(puppet('a'));
  await add(
    'x',
    script('a', "console.log('\\x1b[32mready\\x1b[0m on port\\nÉCOLE\\n' + 'é\\n'.repeat(2500))"),
  );
  const found = async (text: string) =>
    (await call('story.logs', { story: 's', text })).lines.map((line) => line.text);
  await expect.poll(() => found('ready on port')).toEqual(['\x1b[32mready\x1b[0m on port']);
  expect([await found('école'), await found('32m')]).toEqual([['ÉCOLE'], []]);
});

test('the log says when a module had to be killed, and when it left a process with its output', async () => {
  const { add, call, logs } = await startHost(puppet('a'));
  const { result: stray } = await add(
    'x',
    script(
      'a',
      `memory.onStop = () => new Promise(() => {});
       return (await import('node:child_process')).spawn('sleep', ['60'], { detached: true, stdio: 'inherit' }).pid`,
    ),
  );
  onTestFinished(() => void (isAlive(stray) && process.kill(stray)));
  await call('story.stop', { story: 's' });
  expect(await logs()).toEqual([
    expect.stringContaining('so it was killed'),
    expect.stringContaining('is not logged'),
  ]);
});

test.each([
  ['main.cjs', "require('left-pad-nowhere')", "Error: Cannot find module 'left-pad-nowhere'"],
  [
    'main.mjs',
    "import 'left-pad-nowhere'",
    "Error [ERR_MODULE_NOT_FOUND]: Cannot find package 'left-pad-nowhere'",
  ],
  ['main.mjs', 'let let = 1', 'SyntaxError: '],
  [
    'main.mjs',
    "Error.stackTraceLimit = 99; (function deep(n) { if (n) deep(n - 1); else throw new RangeError('deep', { cause: new Error('inner') }) })(50)",
    'RangeError: deep',
  ],
  [
    'main.cjs',
    "throw { code: 42, message: 'quota used up', more: 'x'.repeat(80) }",
    "{ code: 42, message: 'quota used up'",
  ],
  ['main.cjs', "console.error('Error: retrying'); throw 'no licence'", 'no licence'],
  ['main.py', 'import left_pad_nowhere', "ModuleNotFoundError: No module named 'left_pad_nowhere'"],
  [
    'main.py',
    'class Spent(Exception): pass\ndef f(): return g()\ndef g(): raise Spent("all of it")\nx = f()',
    'Spent: all of it',
  ],
])('the cause comes first when %s dies of: %s', async (binary, source, cause) => {
  const { add } = await startHost({
    'a/meta/a.cmx': facet({ 'a.run': {} }, {}, binary),
    [`a/${binary}`]: source,
  });
  const { message } = await failureOf(add('x', run('a')));
  expect(message.split('\n')[0]).toContain(`"x" exited with code 1 before it said hello. ${cause}`);
  expect(message).not.toMatch(/at .*node:internal/);
});
