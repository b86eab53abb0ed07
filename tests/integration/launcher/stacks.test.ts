import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { redactFor } from '../../../src-main/framework/queries/redact.js';
import {
  cli,
  facet,
  failureOf,
  puppet,
  rawSocket,
  read,
  run,
  script,
  serve,
  startHost,
  workspaceWith,
} from '../../support/harness.js';

const SDK = "import { startModule } from 'storyscope/sdk';";
const node = (name: string, lines: string[], binary = 'main.ts') => ({
  [`${name}/meta/${name}.cmx`]: facet({ [`${name}.run`]: {} }, {}, binary),
  [`${name}/${binary}`]: [SDK, ...lines].join('\n'),
});
const python = (name: string, body: string[], before: string[] = []) => ({
  [`${name}/meta/${name}.cmx`]: facet({ [`${name}.run`]: {} }, {}, 'main.py'),
  [`${name}/main.py`]: [
    'import json; from storyscope import Module; module = Module()',
    ...before,
    '@module.on_intent',
    'async def handle(intent):',
    ...body.map((line) => `    ${line}`),
    'module.run()',
  ].join('\n'),
});

/** Sends `a.run`, and gives what the sender and the timeline were told. */
async function fail(files: object, root?: string) {
  const host = await startHost(root ?? (files as never));
  const error = await failureOf(host.add('x', run('a')));
  const { thrown } = (await host.events('result')).at(-1) as never as { thrown };
  const outline = thrown?.errors.map(({ name, message, frames }) => [
    `${name}: ${message}`,
    ...frames.filter(({ origin }) => origin === 'source').map(({ file, line }) => `${file}:${line}`),
  ]);
  return { ...host, error, thrown, outline };
}

describe('a throw in Node', () => {
  test('has its class, causes, TypeScript lines, and the lines around the top one', async () => {
    const { error, thrown, outline } = await fail(
      node('a', [
        'interface Cart { items?: { price: number }[] }',
        'class CartError extends Error {}',
        'function total(cart: Cart): number {',
        '  try { return cart.items![0].price; }',
        "  catch (cause) { throw new CartError('no total', { cause }); }",
        '}',
        'startModule({ onIntent: () => total({}) });',
      ]),
    );
    expect(outline).toEqual([
      ['CartError: no total', 'a/main.ts:6', 'a/main.ts:8'],
      [expect.stringMatching(/^TypeError: Cannot read/), 'a/main.ts:5', 'a/main.ts:8'],
    ]);
    expect(thrown.excerpt).toMatchObject({ file: 'a/main.ts', line: 6, firstLine: 3, outdated: false });
    expect(thrown.excerpt.lines[3]).toContain('new CartError');
    expect(error.data.stack).toMatch(
      /^CartError: no total\n +at total \(.*a\/main\.ts:6:\d+\)\n[^]*\nCaused by: TypeError/,
    );
    expect(error.data.stack).not.toMatch(/index\.cjs|node:/);
  });

  test("from deep in a library leads to the module's own line", async () => {
    const { thrown } = await fail({
      ...node('a', ["import dig from 'dig';", 'startModule({ onIntent: () => dig(20) });'], 'main.mjs'),
      'node_modules/dig/index.js':
        "module.exports = function dig(n) { if (!n) throw new RangeError('rock'); return 1 + dig(n - 1); };",
    });
    expect(thrown.errors[0].frames[0]).toMatchObject({
      file: 'node_modules/dig/index.js',
      origin: 'library',
    });
    expect(thrown.excerpt).toMatchObject({ file: 'a/main.mjs', line: 3 });
  });

  test('is not misled by a message that quotes a stack, or by brackets and spaces in a path', async () => {
    const message = 'first\n    at fake (/nowhere.js:1:1)\nCaused by: nothing';
    const files = node(
      'a',
      [`startModule({ onIntent() { throw new Error(${JSON.stringify(message)}); } });`],
      'main.mjs',
    );
    const { thrown, error } = await fail({}, workspaceWith(files, 'shop (é) 2'));
    expect(thrown.errors).toHaveLength(1);
    expect(thrown.errors[0].frames).toEqual([expect.objectContaining({ file: 'a/main.mjs', line: 2 })]);
    expect(error.message).toContain(message);
  });

  test('that is wrapped again and again keeps its root, and counts what is left out', async () => {
    const { outline, logs } = await fail(
      node('a', [
        "let error = new Error('disk full');",
        "for (let n = 0; n < 15; n++) error = new Error('layer', { cause: error });",
        'startModule({ onIntent() { throw error; } });',
      ]),
    );
    expect(outline.slice(-2).map(([words]) => words)).toEqual([': (5 more errors)', 'Error: disk full']);
    expect((await logs()).join()).toContain('layer');
  });

  test('of a string says what it was', async () => {
    expect((await fail(node('a', ["startModule({ onIntent() { throw 'Oops: no'; } });"]))).outline).toEqual([
      ['string: Oops: no'],
    ]);
  });

  test('says when the file has changed since the process began', async () => {
    const { root, add, events } = await fail(node('a', ['startModule({ onIntent: () => null!.x });']));
    writeFileSync(join(root, 'a/main.ts'), `// a line\n${read(root, 'a/main.ts')}`);
    await failureOf(add('x', run('a')));
    expect((await events('result')).map(({ thrown }: never) => thrown)).toMatchObject([
      { excerpt: { outdated: false } },
      { excerpt: { outdated: true } },
    ]);
  });
});

describe('a throw in Python', () => {
  test('has its class, causes and frames, innermost first', async () => {
    const { outline, thrown, error } = await fail(
      python(
        'a',
        ['return total()'],
        [
          'class Empty(Exception): pass',
          'def total():',
          '    try: json.loads("{")',
          '    except ValueError as error: raise Empty("no\\ntotal") from error',
        ],
      ),
    );
    expect(outline).toEqual([
      ['Empty: no\ntotal', 'a/main.py:5', 'a/main.py:8'],
      [expect.stringMatching(/^json\.decoder\.JSONDecodeError: Expecting/), 'a/main.py:4'],
    ]);
    expect(
      thrown.errors.flatMap(({ frames }) => frames).filter(({ origin }) => origin === 'elsewhere'),
    ).toEqual([]);
    expect(thrown.excerpt).toMatchObject({ file: 'a/main.py', line: 5 });
    expect(error.data.stack).toMatch(/main\.py", line 5, in total/);
  });

  test('has a cause that was never raised', async () => {
    expect((await fail(python('a', ['raise KeyError("k") from ValueError("v")']))).outline).toEqual([
      ["KeyError: 'k'", 'a/main.py:4'],
      ['ValueError: v'],
    ]);
  });
});

describe('a failed SDK call', () => {
  test.each([
    ['awaited', "await module.addModule('c', { action: 'none' });"],
    ['returned', "return module.link('none').set(1);"],
    ['chained', "return module.getEntity('none').then(() => 1);"],
    [
      'awaited in a flood',
      "for (let n = 0; n < 3000; n++) void module.focus(); await module.addModule('c', { action: 'none' });",
    ],
  ])("has its caller's frame when it is %s", async (_, call) => {
    const { outline } = await fail(node('a', ['startModule({ async onIntent(_, module) {', call, '} });']));
    expect(outline).toEqual([[expect.stringMatching(/^StoryscopeError/), 'a/main.ts:3']]);
  });

  test("has a script's frame too", async () => {
    expect((await failureOf((await startHost({})).add('x', run('a')))).stack).toMatch(
      /^StoryscopeError: No module[^]*stacks\.test\.ts:\d+/,
    );
  });

  test('that is passed on leads through each language to the first throw', async () => {
    const { outline } = await fail({
      ...node('a', ["startModule({ onIntent: (_, module) => module.addModule('b', { action: 'b.run' }) });"]),
      ...python('b', ['await module.add_module("c", {"action": "c.run"})']),
      ...node('c', ["startModule({ onIntent() { throw new RangeError('sold out'); } });"]),
    });
    expect(outline).toEqual([
      [expect.stringMatching(/^StoryscopeError/), 'a/main.ts:2'],
      [expect.stringMatching(/^storyscope\.StoryscopeError/), 'b/main.py:4'],
      ['RangeError: sold out', 'c/main.ts:2'],
    ]);
  });
});

test.each([
  [
    'a throw outside its handler',
    node('a', [
      'startModule({ onIntent: () => new Promise(() => setTimeout(() => {',
      "throw new TypeError('late'); })) });",
    ]),
    'TypeError: late',
    'a/main.ts:3',
  ],
  ['a syntax error in TypeScript', node('a', ['', 'let = = 1']), 'Unexpected', 'a/main.ts:3'],
  ['a syntax error in JavaScript', node('a', ['', 'const = = 1'], 'main.mjs'), 'SyntaxError', 'a/main.mjs:3'],
  [
    'a failed import in Python',
    python('a', ['pass'], ['import nowhere']),
    'ModuleNotFoundError',
    'a/main.py:2',
  ],
])('a module that dies of %s has that as its stack', async (_, files, headline, place) => {
  const { outline, error, events } = await fail(files);
  expect(outline[0].slice(0, 2)).toEqual([expect.stringContaining(headline), place]);
  expect(error.data.stack).toContain(headline);
  expect((await events('instance')).at(-1)).toMatchObject({ state: 'failed', thrown: { excerpt: {} } });
});

test('a module that just exits has no stack', async () => {
  const { error, thrown } = await fail(node('a', ['startModule({ onIntent: () => process.exit(2) });']));
  expect([error.data.stack, thrown]).toEqual([undefined, undefined]);
});

test('a bare socket and the CLI get the stack', async () => {
  const { root, ready } = await serve(
    workspaceWith(node('a', ['startModule({ onIntent: () => null!.x });'])),
  );
  const { ask } = await rawSocket(ready.url);
  await ask('hello', { protocol: 1, token: ready.token });
  const { error } = await ask('story.addModule', { story: 's', name: 'x', intent: run('a') });
  expect(error.data).toEqual({ status: 'HANDLER_REJECTED', stack: expect.stringContaining('a/main.ts:2:') });
  const add = ['add', 's', 'x', '-i', JSON.stringify(run('a')), '-w', root];
  expect(cli(add).stderr).toContain('a/main.ts:2:');
  expect(cli([...add, '--json']).json.stack).toBe(error.data.stack);
});

test("a module is not shown an unrelated module's stack", async () => {
  const { add, call } = await startHost(puppet('a'));
  await failureOf(add('x', script('a', "throw new Error('secret')")));
  const { events } = await call('story.events', { story: 's' });
  expect(JSON.stringify(events)).toContain('"thrown"');
  expect(JSON.stringify(events.map((event) => redactFor(['y'], event)))).not.toContain('"thrown"');
});

test.each([
  [
    'Node',
    node('a', [
      "startModule({ onIntent(_, module) { module.ownLink('l').watch(() => {",
      "throw new Error('blind'); }); } });",
    ]),
    'a/main.ts:3',
  ],
  [
    'Python',
    python('a', ['module.own_link("l").watch(look)'], ['def look(value): raise ValueError("blind")']),
    'a/main.py:2',
  ],
])('a watcher that throws in %s has a red row, with its stack', async (_, files, place) => {
  const { add, call, events } = await startHost(files);
  await add('x', run('a'));
  await expect
    .poll(() => events('threw'))
    .toMatchObject([{ thrown: { stack: expect.stringContaining('blind') } }]);
  const [{ thrown }] = (await events('threw')) as never as { thrown }[];
  expect(`${thrown.excerpt.file}:${thrown.excerpt.line}`).toBe(place);
  expect((await call('story.timeline', { story: 's', filter: { outcome: 'failed' } })).rows).toMatchObject([
    { title: 'watcher', thrown: expect.stringContaining('blind') },
  ]);
});
