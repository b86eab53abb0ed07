import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, readdirSync, rmSync, statSync, symlinkSync, utimesSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { transformSync } from 'esbuild';
import { describe, expect, test } from 'vitest';
import {
  cli,
  facet,
  failureOf,
  moduleFiles,
  posixTest,
  rawSocket,
  read,
  ROOT,
  run,
  startHost,
  startProcess,
  workspaceWith,
  writeFiles,
  type Files,
} from '../../support/harness.js';
import { answering, FEATURES, featuresResult, packageOf } from '../../support/typescript.js';

const TOOLS = join(ROOT, 'node_modules', '.bin');

async function hostWith(files: Files | string) {
  const host = await startHost(files);
  let launches = 0;
  return {
    ...host,
    /** The answer of a new process of the module `a`. */
    launch: async () => (await host.add(`x${launches++}`, run('a'))).result,
    lastResult: async () => (await host.events('result')).at(-1)?.result,
  };
}

describe('a TypeScript binary', () => {
  test.each([undefined, 'commonjs', 'module'])('runs as it is written, under the type %s', async (type) => {
    const root = workspaceWith({ ...FEATURES, ...(type && { 'package.json': { type } }) }, 'my #1 wörk');
    const sources = () =>
      readdirSync(root, { recursive: true, encoding: 'utf8' }).filter(
        (file) => !/^(\.storyscope|node_modules)/.test(file),
      );
    const before = sources();
    const { add, logs } = await startHost(root);
    for (const name of ['transformed', 'cached'])
      expect((await add(name, run('features'))).result).toEqual(featuresResult(root));
    expect(await logs()).toEqual([]);
    expect(sources()).toEqual(before);
  });

  test('is CommonJS as .cts, whatever the type', async () => {
    const { root, launch } = await hostWith({
      'package.json': { type: 'module' },
      ...packageOf(
        'a',
        'main.cts',
        answering(
          `[__dirname, require.main === module, require('./b').b, (await import('./c.mjs')).c, optional()]`,
          `function optional() { try { require('absent'); } catch (error: any) { return error.code; } }`,
        ),
      ),
      'a/b.ts': 'export const b: number = 1;',
      'a/c.mts': 'export const c: number = await 2;',
    });
    expect(await launch()).toEqual([join(root, 'a'), true, 1, 2, 'MODULE_NOT_FOUND']);
  });

  posixTest('runs as itself if it is executable and has a #! line', async () => {
    const { root, launch, add, logs } = await hostWith(packageOf('a', 'main.ts', '#!/bin/sh\necho by sh'));
    await failureOf(add('sh', run('a')));
    expect(await logs()).toEqual(['by sh']);
    writeFiles(root, { 'a/main.ts': `#!/bin/sh\n${answering('1')}` });
    chmodSync(join(root, 'a/main.ts'), 0o644);
    expect(await launch()).toBe(1);
  });

  test('passes check with no chmod, but a declaration file does not', () => {
    const root = workspaceWith({ ...packageOf('a', 'main.ts', ''), ...packageOf('b', 'main.d.ts', '') });
    const { stdout } = cli(['check', root]);
    expect(stdout).toContain('"main.d.ts" only declares types');
    expect(stdout).not.toMatch(/chmod|a\.cmx/);
  });
});

test('a tsconfig.json that only has references applies the project that includes each file', async () => {
  const project = (include: string, target: string, more = {}) => ({
    compilerOptions: { paths: { '@/*': [`./${target}/*`] }, ...more },
    include: [include],
  });
  const { launch } = await hostWith({
    ...packageOf(
      'a',
      'src/main.ts',
      answering(
        `[u, tool, outside, 'field' in new Thing()]`,
        `import u from '@/u'; import tool from '../tools/tool'; import { outside, Thing } from '../outside';`,
      ),
    ),
    'a/tsconfig.json': {
      files: [],
      references: [
        { path: './gone.json' },
        { path: './tsconfig.node.json' },
        { path: './tsconfig.app.json' },
      ],
    },
    'a/tsconfig.app.json': project('src', 'src', { useDefineForClassFields: false }),
    'a/tsconfig.node.json': { files: [], references: [{ path: '.' }, { path: './configs' }] },
    'a/configs/tsconfig.json': project('../tools', '../tools'),
    'a/src/u.ts': `export default 'app';`,
    'a/tools/u.ts': `export default 'tool';`,
    'a/tools/tool.ts': `export { default } from '@/u';`,
    'a/outside.ts': `export { default as outside } from '@/u'; export class Thing { field?: number }`,
  });
  expect(await launch()).toEqual(['app', 'tool', 'app', false]);
});

describe('an import of CommonJS', () => {
  const PACKAGES = {
    'a/node_modules/computed/index.js': `module.exports = Object.assign(() => 'called', { ['chu' + 'nk']: 'chunk', é: 1 });`,
    'a/node_modules/compiled/index.js': `exports.__esModule = true; exports.default = class Schema {}; exports.named = 'named';`,
    'a/node_modules/no-default/index.js': `exports.__esModule = true; exports.named = 'named';`,
    'a/node_modules/only-esm/package.json': { type: 'module', exports: { import: './index.js' } },
    'a/node_modules/only-esm/index.js': `export let count = await 0; export const add = () => count++;`,
  };
  const AS_COMPILED = answering(
    `[[chunk, é, all.chunk, called(), again, whole.chunk, (await import('computed')).chunk],
      [Schema, namespace.default, Passed, (await import('compiled')).default, Own].map((one) => new one().constructor.name),
      [named, bare.named, (add(), count), ...await forNode]]`,
    `import { chunk, é } from 'computed';
import * as all from 'computed';
import * as called from 'computed';
import Schema, {
  named,
} from 'compiled';
import * as namespace from 'compiled';
import bare from 'no-default';
import { add, count } from 'only-esm';
import Own from './own.cjs';
import { again, Passed, whole } from './barrel';
import { forNode } from './for-node';`,
  );

  test.each<[string, Files]>([
    [
      'tsc',
      { 'package.json': { type: 'module' }, 'tsconfig.json': { compilerOptions: { module: 'CommonJS' } } },
    ],
    ['tsx', { 'tsconfig.json': { compilerOptions: { module: 'NodeNext' } } }],
  ])(
    'is as under %s, where that compiles to CommonJS, and code for Node keeps running',
    async (_tool, files) => {
      const { launch } = await hostWith({
        ...files,
        ...PACKAGES,
        ...packageOf('a', 'main.ts', AS_COMPILED),
        'a/own.cts': 'export default class Own {}',
        'a/barrel.ts': `export { chunk as again } from 'computed'; export * as whole from 'computed';
export { default as Passed } from 'compiled';`,
        'a/for-node.ts': `import first from 'compiled'; import second from 'compiled';
import third from 'compiled';
const { named } = second, same = third['named'];
export const forNode = [first.default.name, named === same && named, (await import('compiled')).default.default.name];`,
      });
      expect(await launch()).toEqual([
        ['chunk', 1, 'chunk', 'called', 'chunk', 'chunk', 'chunk'],
        ['Schema', 'Schema', 'Schema', 'Schema', 'Own'],
        ['named', 'named', 1, 'Schema', 'named', 'Schema'],
      ]);
    },
  );

  test("with no tsconfig, has Node's default unless the code needs the module's own", async () => {
    const { launch } = await hostWith({
      ...PACKAGES,
      'a/node_modules/object/index.js': `exports.__esModule = true; exports.default = { get: () => 'got' };`,
      'a/passes.ts': `import library from 'compiled'; export const passed = library;`,
      ...packageOf(
        'a',
        'main.ts',
        answering(
          `[passed.named, ((all) => all.default)(whole).name, new Schema().constructor.name,
            class extends Base {}.prototype instanceof Schema, client.get(), new (await import('compiled')).default() instanceof Schema]`,
          `import whole from 'compiled'; import Schema from 'compiled'; import Base from 'compiled';
import client from 'object'; import { passed } from './passes';`,
        ),
      ),
    });
    expect(await launch()).toEqual(['named', 'Schema', 'Schema', true, 'got', true]);
  });

  test('follows later changes, has methods, and finds what require would', async () => {
    const { launch } = await hostWith({
      'a/node_modules/counter/count.js': `exports.größe = exports.count = 0; exports.add = () => (exports.größe = ++exports.count);`,
      'a/node_modules/counter/index.js': `const own = require('./count');
for (const name in own) Object.defineProperty(exports, name, { enumerable: true, get: () => own[name] });`,
      'a/node_modules/instance/index.js': `module.exports = new (class { own = 'own'; get() { return this.own; } })();`,
      'a/node_modules/promised/index.js': `module.exports = Promise.resolve('later');`,
      'a/node_modules/dual/package.json': { exports: { import: './es.mjs', require: './index.js' } },
      'a/node_modules/dual/index.js': `module.exports = { state: {} };`,
      'a/node_modules/dual/es.mjs': `export const state = {};`,
      'a/lib/package.json': { main: 'built/z' },
      'a/lib/built/z.js': `exports.z = 'z';`,
      'a/passes.ts': `import { add, count } from 'counter';
export { add };
export const place = () => [count, /passes\\.ts:\\d+:\\d+/.exec(new Error().stack!)![0]];`,
      ...packageOf(
        'a',
        'main.ts',
        answering(
          `[(add(), { count, size }), ((count) => count)(7), place(), instance.get(), await (await import('promised')).default,
            dual.state === state, z, require('./lib').z]`,
          `import {
  count,
  größe as size,
} from 'counter';
import * as instance from 'instance';
import dual, { state } from 'dual';
import { z } from './lib';
import { add, place } from './passes';`,
        ),
      ),
    });
    const expected = [{ count: 1, size: 1 }, 7, [1, 'passes.ts:3:62'], 'own', 'later', true, 'z', 'z'];
    expect([await launch(), await launch()]).toEqual([expected, expected]);
  });

  test('is as in Node, in an ES module', async () => {
    const { launch } = await hostWith({
      ...PACKAGES,
      'package.json': { type: 'module' },
      ...packageOf('a', 'main.ts', answering('typeof compiled', `import compiled from 'compiled';`)),
    });
    expect(await launch()).toBe('object');
  });
});

test("exports and imports follow Node's conditions, and # finds TypeScript", async () => {
  const choice = (condition: string) => ({ [condition]: './chosen.js', default: './other.js' });
  const { launch } = await hostWith({
    ...packageOf(
      'a',
      'main.ts',
      answering(
        `[one, two, mode, u, stale, sep.length, require('#/u.js').default, require('#mode').default]`,
        `import one from 'dual/one'; import two from 'dual/two'; import mode from '#mode';
import u from '#/u.js'; import stale from '#lib/stale.js'; import { sep } from '#path';`,
      ),
    ),
    'storyscope.json': { modules: { a: { env: { NODE_OPTIONS: '--conditions=development -C "my own"' } } } },
    'a/package.json': {
      imports: { '#/*': './lib/*', '#lib/*': './lib/*', '#mode': choice('development'), '#path': 'path' },
    },
    'a/chosen.ts': `export default 'chosen';`,
    'a/lib/u.ts': `export default 'u';`,
    'a/lib/stale.ts': `export default 'source';`,
    'a/lib/stale.js': `export default 'old build';`,
    'a/node_modules/dual/package.json': {
      exports: { './one': choice('development'), './two': choice('my own') },
    },
    'a/node_modules/dual/chosen.js': `module.exports = 'chosen';`,
    'a/node_modules/dual/other.js': `module.exports = 'other';`,
  });
  expect(await launch()).toEqual(['chosen', 'chosen', 'chosen', 'u', 'source', 1, 'u', 'chosen']);
});

describe('the cache', () => {
  test('hides no edit, of a file, of what an import means, or of the tsconfig', async () => {
    const config = (alias: string, useDefineForClassFields: boolean) => ({
      'base.json': { compilerOptions: { paths: { alias: [alias] }, useDefineForClassFields } },
    });
    const { root, launch } = await hostWith({
      ...packageOf(
        'a',
        'main.ts',
        answering(
          `[word, aliased, 'field' in new Thing()]`,
          `import { word } from '../lib'; import aliased from 'alias'; class Thing { field?: number }`,
        ),
      ),
      'lib/index.ts': `export const word = 'one';`,
      'x.ts': `export default 'x';`,
      'y.ts': `export default 'y';`,
      'tsconfig.json': { extends: './base.json' },
      ...config('./x.ts', true),
    });
    expect(await launch()).toEqual(['one', 'x', true]);

    const { atime, mtime } = statSync(join(root, 'lib/index.ts'));
    writeFiles(root, { 'lib/index.ts': `export const word = 'two';` });
    utimesSync(join(root, 'lib/index.ts'), atime, mtime);
    expect(await launch()).toEqual(['two', 'x', true]);
    writeFiles(root, { 'lib.ts': `export const word = 'new';`, ...config('./y.ts', false) });
    expect(await launch()).toEqual(['new', 'y', false]);
  });

  test('may be damaged or deleted, even under a running module', async () => {
    const { root, add, launch } = await hostWith({
      ...packageOf('a', 'main.ts', answering(`(await import('./b?' + ++n)).b`, `import './c'; let n = 0;`)),
      'a/b.ts': `export { c as b } from './c';`,
      'a/c.ts': 'export const c = 1;',
    });
    const cache = join(root, '.storyscope/typescript/cache');
    await add('running', run('a'));
    writeFiles(cache, Object.fromEntries(readdirSync(cache).map((name) => [name, '{"cut'])));
    expect(await launch()).toBe(1);
    rmSync(cache, { recursive: true });
    expect((await add('running', run('a'))).result).toBe(1);
    expect(await launch()).toBe(1);
  });

  test('is made again with the state folder', async () => {
    const first = await hostWith(packageOf('a', 'main.ts', answering('1')));
    await first.launch();
    await first.host.close();
    rmSync(join(first.root, '.storyscope'), { recursive: true });
    expect(await (await hostWith(first.root)).launch()).toBe(1);
  });
});

describe('a launch fails with the place and the cause', () => {
  const importing = (statement: string, binary = 'main.ts') =>
    packageOf('a', binary, answering('1', statement));
  const BROKEN = `const é = 1;\nconst ü: = 2;`;

  test.each<[string, Files, string]>([
    ['of a syntax error', packageOf('a', 'main.ts', BROKEN), 'a/main.ts:2:10: Unexpected "="'],
    ['of one in an import', { ...importing(`import '../b.js';`), 'b.ts': BROKEN }, 'b.ts:2:10: Unexpected'],
    ['of one in JavaScript', { ...importing(`import '../b.js';`), 'b.js': 'let 1' }, 'b.js:1:5: Expected'],
    ['of one in JSON', { ...importing(`import '../b.json';`), 'b.json': '{\n,}' }, 'b.json:2:1: Expected'],
    ['of one in an awaited import', { ...importing(`await import('../b');`), 'b.ts': BROKEN }, 'b.ts:2:10: '],
    [
      'of one that is required',
      { ...importing(`require('../b');`, 'main.cts'), 'b.ts': BROKEN },
      'b.ts:2:10: ',
    ],
    [
      'of one in required JavaScript',
      { ...importing(`require('../b');`, 'main.cts'), 'b.js': 'let 1' },
      'b.js:1:5: Expected',
    ],
    ['of a missing file', importing(`import './gone.js';`), 'a/main.ts:2:8: Cannot resolve "./gone.js"'],
    ['of a missing package', importing(`import 'gone';`), 'a/main.ts:2:8: Cannot resolve "gone"'],
    [
      'of a missing require',
      importing(`import 'gone';`, 'main.cts'),
      'a/main.cts:2:8: Cannot resolve "gone"',
    ],
    [
      'of a missing export',
      { ...importing(`export { Shape } from './b';`), 'a/b.ts': 'export type Shape = 1;' },
      'a/main.ts:2:23: "./b" exports no value named "Shape"',
    ],
    [
      'of a missing export of CommonJS',
      { ...importing(`export { absent } from './b.cjs';`), 'a/b.cjs': 'exports.present = 1;' },
      'a/main.ts:2:24: "./b.cjs" exports no value named "absent"',
    ],
    [
      'of a # that is not defined',
      { ...importing(`import '#/b';`), 'a/package.json': {} },
      'a/main.ts:2:8: Cannot resolve "#/b". It is not among the "imports" of',
    ],
    [
      'of a tsconfig that extends nothing',
      { ...importing(''), 'tsconfig.json': { extends: './gone.json' } },
      "tsconfig.json:1:1: File './gone.json' not found",
    ],
  ])('%s', async (_title, files, expected) => {
    const { root, add } = await startHost(files);
    const { status, message } = await failureOf(add('x', run('a')));
    expect([status, message.split('\n')[0]]).toEqual([
      'LAUNCH_FAILED',
      expect.stringContaining(`${root}/${expected}`),
    ]);
  });
});

test('reload on save follows imports and the tsconfig, and a fix brings the instance back', async () => {
  const aliasTo = (file: string) => ({ 'tsconfig.json': { compilerOptions: { paths: { alias: [file] } } } });
  const { root, add, instance, lastResult } = await hostWith({
    ...packageOf('a', 'main.ts', answering('word', `import { word } from 'alias';`)),
    ...aliasTo('./lib/one.ts'),
    'lib/one.ts': 'export const word = ;',
    'lib/two.ts': `export const word = 'two';`,
    'storyscope.json': { modules: { a: { reload: true } } },
  });
  expect((await failureOf(add('x', run('a')))).status).toBe('LAUNCH_FAILED');
  writeFiles(root, { 'lib/one.ts': `export const word = 'one';` });
  await expect.poll(lastResult).toBe('one');
  writeFiles(root, aliasTo('./lib/two.ts'));
  await expect.poll(lastResult).toBe('two');

  rmSync(join(root, '.storyscope/typescript/cache'), { recursive: true });
  writeFiles(root, { 'lib/two.ts': `export { word } from './three.js';` });
  await expect.poll(async () => (await instance('x'))?.state).toBe('failed');
  writeFiles(root, { 'lib/three.ts': `export const word = 'three';` });
  await expect.poll(lastResult).toBe('three');
});

describe('a debug launch', () => {
  /** Attaches, and gives the inline source maps that a debugger has at the first pause. Then it lets go. */
  async function debug(address: string) {
    const { socket } = await rawSocket(address);
    const maps = [] as string[];
    const send = (method: string) => socket.send(JSON.stringify({ id: 1, method }));
    const paused = new Promise<string[]>((resolve) =>
      socket.on('message', (frame) => {
        const { method, params } = JSON.parse(String(frame));
        if (method === 'Debugger.scriptParsed') maps.push(params.sourceMapURL);
        if (method === 'Debugger.paused') resolve([...maps]);
      }),
    );
    ['Debugger.enable', 'Runtime.runIfWaitingForDebugger'].forEach(send);
    const inline = (await paused).flatMap((url) => /^data:.*base64,(.*)/.exec(url)?.[1] ?? []);
    socket.close();
    return inline.map((map) => JSON.parse(Buffer.from(map, 'base64').toString()));
  }

  const saying = (word: string) => answering(`['${word}', url()]`, `import { url } from 'node:inspector';`);

  test.each([
    ['a .ts binary', 'main.ts', undefined],
    ['a .cts binary', 'main.cts', undefined],
    ['tsx', 'main.ts', ['tsx', 'main.ts']],
    ['npx tsx', 'main.ts', ['npx', '--offline', 'tsx', 'main.ts']],
  ])("of %s inspects the module's own process, and reloads", async (_title, binary, command) => {
    const env = { PATH: [TOOLS, process.env.PATH].join(delimiter) };
    const root = workspaceWith({
      ...packageOf('a', binary, saying('one')),
      'a/package.json': {},
      'a/node_modules/.keep': '',
      'storyscope.json': { modules: { a: { command, env, debug: true, reload: true } } },
    });
    symlinkSync(TOOLS, join(root, 'a/node_modules/.bin'));
    const { add, instance, lastResult } = await hostWith(root);
    const answered = add('x', run('a'));
    let address: string | null | undefined;
    for (const word of ['one', 'two']) {
      if (address) writeFiles(root, { [`a/${binary}`]: saying(word) });
      const previous = address;
      await expect
        .poll(async () => {
          address = (await instance('x'))?.inspector;
          return address && address !== previous;
        })
        .toBe(true);
      const maps = await debug(address!);
      if (!command) expect(maps.flatMap((map) => map.sourcesContent)).toEqual([saying(word)]);
      await answered;
      await expect.poll(lastResult).toEqual([word, address]);
    }
  });
});

posixTest('the copied command attaches a TypeScript module, which is known by its path too', async () => {
  const { call, add } = await startHost(
    packageOf('a', 'main.ts', answering('[process.pid, E.A]', 'enum E { A = 7 }')),
  );
  const { command } = await call('module.command', { module: 'a' });
  for (const line of [command, command.replace('STORYSCOPE_MODULE=a ', '')]) {
    const mine = startProcess('sh', ['-c', line.replace('&& env', '&& exec env')]);
    await expect.poll(() => mine.output.stderr).toContain('attached as');
    expect((await add('x', run('a'))).result).toEqual([mine.pid, 7]);
  }
});

describe('a stack trace has the original place', () => {
  const THROWER = `import { startModule } from 'storyscope/sdk';
interface Unused {
  gone: true;
}
startModule({
  onIntent(): never {
    throw new Error('no');
  },
});`;
  const { code, map } = transformSync(THROWER, {
    loader: 'ts',
    sourcemap: true,
    sourcefile: '../src/main.ts',
  });
  const built = {
    'a/src/main.ts': THROWER,
    'a/dist/main.mjs': `${code}//# sourceMappingURL=main.mjs.map\n`,
    'a/dist/main.mjs.map': map,
  };
  const manifest = (binary: string) => ({ 'a/meta/a.cmx': facet({ 'a.run': {} }, {}, binary) });

  test.each<[string, Files]>([
    ['in TypeScript', manifest('src/main.ts')],
    ['in a compiled binary', manifest('dist/main.mjs')],
    ['in compiled code that TypeScript imports', packageOf('a', 'main.ts', `import './dist/main.mjs';`)],
    [
      'in a compiled command',
      { ...manifest('none'), 'storyscope.json': { modules: { a: { command: ['node', 'dist/main.mjs'] } } } },
    ],
  ])('%s', async (_title, files) => {
    const { root, add, logs } = await startHost({ ...built, ...files });
    await failureOf(add('x', run('a')));
    await expect.poll(logs).toEqual(['Error: no', expect.stringContaining(`(${root}/a/src/main.ts:7:11)`)]);
  });
});

describe('a scaffolded workspace', () => {
  const tsc = (cwd: string) => {
    const { status, stdout } = spawnSync(join(TOOLS, 'tsc'), { cwd, encoding: 'utf8', timeout: 170_000 });
    return { status, stdout };
  };

  test('passes tsc with nothing installed and no host, with real types, and runs', async () => {
    const root = workspaceWith({});
    cli(['init', root]);
    expect(tsc(root)).toEqual({ status: 0, stdout: '' });
    expect(cli(['new', 'typed', '--typescript', '--json'], { cwd: root }).json.source).toBe(
      'typed/bin/main.ts',
    );
    writeFiles(root, {
      'uses.ts': `import type { Intent } from 'storyscope/sdk';
import { join } from 'node:path';
// @ts-expect-error
export const intent: Intent = { action: 1 };
// @ts-expect-error
join(process.pid);`,
    });
    expect(tsc(root)).toEqual({ status: 0, stdout: '' });

    const { add } = await startHost(root);
    const intent = { action: 'com.example.typed', parameters: { text: { value: 'Ada' } } };
    expect((await add('x', intent)).result).toEqual({ greeting: 'Hello, Ada!', count: 1 });
  });

  test('passes tsc among declared modules that take other parameters', () => {
    const root = workspaceWith(moduleFiles('till', { 'shop.price': { order: 'shop.Order' } }, ''));
    cli(['types'], { cwd: root });
    cli(['new', 'plain', '--typescript'], { cwd: root });
    cli(['new', 'pagé.2', '--typescript', '--page'], { cwd: root });
    expect(tsc(root)).toEqual({ status: 0, stdout: '' });
    expect(cli(['types', '--check'], { cwd: root }).status).toBe(0);
  });

  test('is no dependency to npm, and gets its SDK back after npm has removed that', () => {
    const root = workspaceWith({});
    cli(['new', 'x', '--typescript'], { cwd: root });
    for (const args of [
      ['init', '-y'],
      ['install', '--offline', '--no-audit'],
    ])
      expect(spawnSync('npm', args, { cwd: root, timeout: 60_000 }).status).toBe(0);
    expect(JSON.parse(read(root, 'package.json')).dependencies).toBeUndefined();
    expect(cli(['types'], { cwd: root }).status).toBe(0);
    expect(tsc(root)).toEqual({ status: 0, stdout: '' });
  });

  test("keeps the user's tsconfig, in it or above it, and Python gets none", () => {
    const root = workspaceWith({ 'tsconfig.json': '{ /* mine */ }' });
    cli(['init', join(root, 'below')]);
    cli(['new', 'typed', '--typescript', '--workspace', root]);
    expect(read(root, 'tsconfig.json')).toBe('{ /* mine */ }');
    expect(existsSync(join(root, 'below/tsconfig.json'))).toBe(false);

    const other = workspaceWith({});
    cli(['new', 'snake', '--python', '--workspace', other]);
    expect(readdirSync(other)).toEqual(['snake']);
  });

  test('module.create takes one language', async () => {
    const { call } = await startHost({});
    const both = await failureOf(call('module.create', { name: 'a', typescript: true, python: true }));
    expect(both.status).toBe('INVALID_COMMAND');
    expect(await call('module.create', { name: 'a', typescript: true })).toMatchObject({
      source: 'a/bin/main.ts',
      others: ['tsconfig.json'],
    });
  });
});
