import { existsSync, mkdirSync, rmSync, statSync, symlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import ts from 'typescript';
import { describe, expect, test } from 'vitest';
import { examplesIn } from '../../support/doc-examples.js';
import {
  cli,
  facet,
  moduleFiles,
  puppet,
  read,
  ROOT,
  script,
  serve,
  startHost,
  STRING,
  workspaceWith,
  writeFiles,
  type Files,
} from '../../support/harness.js';
import {
  FIXTURES,
  HANDLER,
  ORDINARY,
  SENDER,
  TYPED_WORKSPACE,
  VALUES,
} from '../../support/typed-workspace.js';

const FILE = 'storyscope-types.d.ts';
const NODE_NEXT = { module: ts.ModuleKind.NodeNext };
const BUNDLER = { module: ts.ModuleKind.ESNext, moduleResolution: ts.ModuleResolutionKind.Bundler };
const PROGRAMS = {
  'ordinary.mts': ORDINARY,
  'sender.mts': SENDER,
  'handler.mts': HANDLER,
  'values.mts': VALUES,
};
const RENAMED = { 'bus/meta/bus.cmx': facet({ go: { departure: 'geo.Point' } }) };

const types = (root: string, ...flags: string[]) => cli(['types', '--workspace', root, ...flags]);

function declared(files: Files = TYPED_WORKSPACE) {
  const root = workspaceWith(files);
  expect(types(root)).toMatchObject({ status: 0, stderr: '' });
  return root;
}

function install(root: string) {
  rmSync(join(root, 'node_modules'), { recursive: true, force: true });
  mkdirSync(join(root, 'node_modules'));
  symlinkSync(ROOT, join(root, 'node_modules/storyscope'), 'junction');
  return root;
}

const parsed = new Map<string, ts.SourceFile>();

/** Parsing the standard library and Playwright's types takes longer than all the rest. */
function cachingHost(options: ts.CompilerOptions) {
  const host = ts.createCompilerHost(options);
  const parse = host.getSourceFile;
  host.getSourceFile = (file, how) => {
    const key = `${options.module} ${file}`;
    if (!parsed.has(key)) parsed.set(key, parse(file, how));
    return parsed.get(key);
  };
  return host;
}

/** The compiler's errors are those that the programs mark, each on its line. The declarations are checked too. */
function expectMarkedErrors(root: string, programs: Record<string, string>, options: ts.CompilerOptions) {
  writeFiles(root, programs);
  const files = [...Object.keys(programs), FILE].map((name) => join(root, name)).filter(existsSync);
  const all = {
    strict: true,
    noEmit: true,
    target: ts.ScriptTarget.ES2022,
    lib: ['lib.es2022.d.ts'],
    types: [],
    ...options,
  };
  const program = ts.createProgram(files, all, cachingHost(all));
  const found = files
    .map((file) => program.getSourceFile(file))
    .flatMap((file) => [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)])
    .map(({ file, start, messageText }) => [
      `${basename(file.fileName)}:${file.getLineAndCharacterOfPosition(start).line + 1}`,
      ts.flattenDiagnosticMessageText(messageText, '\n'),
    ]);
  const marked = Object.entries(programs).flatMap(([name, source]) =>
    source.split('\n').flatMap((line, index) => {
      const [, words] = line.split('// error: ');
      return words ? [[`${name}:${index + 1}`, expect.stringContaining(words)]] : [];
    }),
  );
  expect(Object.fromEntries(found)).toEqual(Object.fromEntries(marked));
}

describe('right code compiles, and wrong code fails where it is wrong', () => {
  test.each([
    ['nodenext', NODE_NEXT],
    ['bundler', { ...BUNDLER, noUncheckedIndexedAccess: true, skipLibCheck: true }],
  ])("with the SDK's copy, under %s", (_name, options) => {
    expectMarkedErrors(declared(), PROGRAMS, options);
  });

  test.each([
    ['nodenext', NODE_NEXT],
    ['bundler', BUNDLER],
  ])('with the installed package and its fixtures, under %s', (_name, options) => {
    expectMarkedErrors(install(declared()), { 'fixtures.mts': FIXTURES }, { ...options, skipLibCheck: true });
  });

  test('without declarations, where interfaces and readonly values are JSON too', () => {
    const programs = { 'ordinary.mts': ORDINARY, 'fixtures.mts': FIXTURES.replace(/.*\/\/ error.*/g, '') };
    expectMarkedErrors(install(workspaceWith({})), programs, NODE_NEXT);
  });

  test('after a parameter is renamed in a manifest', () => {
    const sender = `import { connect } from 'storyscope/sdk';
      const start = { entity: 'e' };
      (await connect()).addModule('s', 'a', { action: 'go', handler: 'bus', parameters: { start } }); // error: 'start' does not exist`;
    expectMarkedErrors(declared({ ...TYPED_WORKSPACE, ...RENAMED }), { 'sender.mts': sender }, NODE_NEXT);
  });

  test('under lenient matching, where any parameter may be left out', () => {
    const program = `import { moduleNamed } from 'storyscope/sdk';
      moduleNamed('bus').start({
        async onIntent(intent, module) {
          await module.addModule('a', { action: 'go' });
          return (await module.values(intent)).start.lat; // error: possibly 'undefined'
        },
      });`;
    const root = declared({ ...TYPED_WORKSPACE, 'storyscope.json': { matching: 'lenient' } });
    expectMarkedErrors(root, { 'main.mts': program }, NODE_NEXT);
  });

  test('in a workspace of 300 modules', () => {
    const modules = Array.from({ length: 300 }, (_, n) =>
      moduleFiles(`m${n}`, { [`a${n}`]: { [`p${n}`]: STRING } }, ''),
    );
    const program = `import { startModule } from 'storyscope/sdk';
      const module = startModule({ onIntent: (intent) => intent.action === 'a7' && intent.parameters.p7 });
      module.addModule('a', { action: 'a9', handler: 'm9', parameters: { p9: { value: 'x' } } });
      module.addModule('a', { action: 'a9', parameters: { p8: { value: 'x' } } }); // error: 'p8' does not exist`;
    expectMarkedErrors(declared(Object.assign({}, ...modules)), { 'main.mts': program }, NODE_NEXT);
  });

  test('in the SDK reference', () => {
    const examples = examplesIn('docs/sdk.md');
    const programs = Object.entries(examples).filter(([name]) => name.endsWith('.mts'));
    expect(programs).not.toEqual([]);
    expectMarkedErrors(declared(examples), Object.fromEntries(programs) as Record<string, string>, NODE_NEXT);
  });
});

describe('storyscope types', () => {
  test('--check writes nothing, and fails while the file is missing or stale', () => {
    const root = workspaceWith(TYPED_WORKSPACE);
    const check = () => types(root, '--check', '--json');
    expect(check()).toMatchObject({ status: 1, json: { state: 'missing' } });
    expect([FILE, 'node_modules'].filter((name) => existsSync(join(root, name)))).toEqual([]);
    expect(types(root, '--json').json).toEqual({ file: FILE, state: 'written', modules: 4, types: 15 });

    const checkedOut = `\ufeff${read(root, FILE).replaceAll('\n', '\r\n')}`;
    writeFiles(root, { [FILE]: checkedOut });
    expect(check()).toMatchObject({ status: 0, json: { state: 'current' } });
    writeFiles(root, RENAMED);
    expect(check()).toMatchObject({ status: 1, json: { state: 'stale' } });
    expect(read(root, FILE)).toBe(checkedOut);
  });

  test('writes the same wherever the workspace is, with descriptions as comments', () => {
    const text = read(declared(), FILE);
    expect(read(declared(Object.fromEntries(Object.entries(TYPED_WORKSPACE).reverse())), FILE)).toBe(text);
    expect(text).toContain(' * A place. *\\/ Not code.');
    expect(text).toContain('/** Finds the way. */');
  });

  test('refuses while a schema has errors, and says where', () => {
    const root = workspaceWith({ 'a/meta/entity_type': '[\n{"name": "A", "schema": {"type": "strng"}}]' });
    expect(types(root)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('a/meta/entity_type:2:'),
    });
    expect(types(root, '--json').json.problems).toMatchObject([{ file: 'a/meta/entity_type', line: 2 }]);
    expect(existsSync(join(root, FILE))).toBe(false);
  });

  test('leaves alone a file that it did not write', () => {
    const root = workspaceWith({ ...TYPED_WORKSPACE, [FILE]: 'export {};' });
    expect(types(root)).toMatchObject({ status: 1, stderr: expect.stringContaining('did not write') });
    expect(read(root, FILE)).toBe('export {};');
  });
});

describe('a running host', () => {
  const hasProblems = async ({ call }) =>
    (await call('workspace.problems', {})).problems.some(({ severity }) => severity === 'error');

  test('keeps the file current, keeps the last good one, and tells no watcher of sources', async () => {
    const root = declared();
    writeFiles(root, RENAMED);
    const running = await startHost(root);
    const { workspace } = running.host.services;
    const good = read(root, FILE);
    expect(good).toContain('departure');
    const touched: string[] = [];
    workspace.touched.subscribe((paths) => touched.push(...paths));

    const { ino } = statSync(join(root, FILE));
    const announced = workspace.announce('draft', { action: 'sketch', parameters: [] });
    expect(statSync(join(root, FILE)).ino).toBe(ino);
    announced.withdraw();

    for (const file of ['maps/meta/maps.cmx', 'types/meta/entity_type']) {
      writeFiles(root, { [file]: '{' });
      await expect.poll(() => hasProblems(running)).toBe(true);
      expect(read(root, FILE)).toBe(good);
      writeFiles(root, { [file]: TYPED_WORKSPACE[file] });
      await expect.poll(() => hasProblems(running)).toBe(false);
    }
    writeFiles(root, { 'bus/meta/bus.cmx': facet({ ride: {} }) });
    await expect.poll(() => read(root, FILE)).toContain('ride');
    writeFiles(root, { [FILE]: good });
    await expect.poll(() => read(root, FILE)).toContain('ride');
    writeFiles(root, { 'last.txt': '' });
    await expect.poll(() => touched).toContain(`${workspace.root}/last.txt`);
    expect(touched.filter((path) => path.includes(FILE))).toEqual([]);
  });

  test.each([[{}], [{ [FILE]: 'export {};' }]])(
    'neither makes the file nor takes one over: %j',
    async (own) => {
      const { root } = await startHost({ ...TYPED_WORKSPACE, ...own });
      expect(existsSync(join(root, FILE)) ? read(root, FILE) : undefined).toBe(own[FILE]);
    },
  );

  test("leaves the file alone when it is a test's", async () => {
    const root = declared({ ...TYPED_WORKSPACE, ...puppet('a') });
    const before = read(root, FILE);
    writeFiles(root, {
      ...RENAMED,
      'a.scenario.yaml': 'version: 1\nsteps:\n  - add: { name: a, action: a.run }\n',
    });
    expect(cli(['test'], { cwd: root }).status).toBe(0);
    await serve(root, { args: ['--port', '0', '--state-dir', join(root, '../state')] });
    expect(read(root, FILE)).toBe(before);
  });
});

test("values gives each parameter's value, and an entity's data", async () => {
  const { add } = await startHost(puppet('a'));
  const body = `
    const entity = await module.createEntity('Menu', ['tea']);
    return module.values({ parameters: { menu: { entity }, count: { value: 0 }, slot: { type: 'Dish' } } });`;
  expect((await add('a', script('a', body))).result).toEqual({ menu: ['tea'], count: 0 });
});
