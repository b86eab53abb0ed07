import { chmodSync, existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import {
  cli,
  facet,
  failureOf,
  puppet,
  read,
  startHost,
  urlOf,
  withoutRoot,
  workspaceWith,
  writeFiles,
} from '../support/harness.js';

const utf16 = (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le');
const codesOf = (root: string) =>
  cli(['check', root, '--json']).json.files.flatMap(({ diagnostics }) => diagnostics.map(({ code }) => code));

describe('check', () => {
  test('--fix mends what is safe, and keeps encoding, line ends and comments', () => {
    const root = workspaceWith({
      'a/meta/module': utf16('{\r\n\t// é\r\n\t"Binary": "x.js"\r\n\t"action": "go",\r\n}'),
      'a/x.js': '',
    });
    expect(cli(['check', root, '--fix'])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('Fixed'),
    });
    expect(readFileSync(join(root, 'a/meta/module'))).toEqual(
      utf16('{\r\n\t// é\r\n\t"binary": "x.js",\r\n\t"action": "go",\r\n\t"parameters": []\r\n}'),
    );
    expect(cli(['check', root, '--fix']).stdout).not.toContain('Fixed');
  });

  test('--strict fails on a warning', () => {
    const root = workspaceWith({ 'a/meta/a.cmx': facet({}) });
    expect([cli(['check', root]).status, cli(['check', root, '--strict']).status]).toEqual([0, 1]);
  });

  test('one file is judged with its workspace, as the editor judges it', async () => {
    const file = 'c/meta/c.cmx';
    const { root, call } = await startHost({
      'storyscope.json': { modules: { c: { command: ['true'] } } },
      ...puppet('a', { go: { to: 'com.x.place' } }),
      ...puppet('b', { go: { to: 'com.x.place' } }),
      [file]: facet({ go: { to: 'com.x.plase' } }),
    });
    const [{ diagnostics }] = cli(['check', join(root, file), '--json']).json.files;
    const inEditor = await call('file.check', { file, text: read(root, file) });
    expect(diagnostics).toMatchObject([{ code: 'similar-type' }]);
    expect(inEditor.diagnostics).toMatchObject(
      diagnostics.map(({ code, message, line, column }) => ({ code, message, line, column })),
    );
  });

  test('several manifests can share one binary', () => {
    const root = workspaceWith({
      'p/meta/one.cmx': facet({ one: {} }),
      'p/meta/two.cmx': facet({ two: {} }),
      'p/main.mjs': '',
    });
    expect(cli(['check', root, '--json']).json.files).toMatchObject([
      { module: { url: 'fuchsia-pkg://fuchsia.com/p#meta/one.cmx' }, diagnostics: [] },
      { module: { url: 'fuchsia-pkg://fuchsia.com/p#meta/two.cmx' }, diagnostics: [] },
    ]);
  });

  test('an over-size file is refused by name, unless it is plainly not ours', () => {
    const pad = 'x'.repeat(2 ** 20);
    expect(
      codesOf(
        workspaceWith({
          'a/manifest.json': { binary: 'x', pad },
          'site/manifest.json': { name: 'App', pad },
        }),
      ),
    ).toEqual(['file-too-large']);
  });

  test('an unreadable folder or file does not stop the rest', () => {
    const root = workspaceWith({ ...puppet('a'), 'locked/x.cmx': '{}', 'secret.cmx': '{}' });
    for (const name of ['locked', 'secret.cmx']) chmodSync(join(root, name), 0);
    const { files } = cli(['check', root, '--json'], withoutRoot(root)).json;
    chmodSync(join(root, 'locked'), 0o700);
    expect(files.map(({ module, diagnostics }) => module?.url ?? diagnostics[0].code)).toEqual([
      urlOf('a'),
      'unreadable-folder',
      'unreadable-file',
    ]);
  });
});

describe('storyscope.json', () => {
  const resolve = (settings: string | Buffer) =>
    cli([
      'resolve',
      '--json',
      '--intent',
      '{"action":"go"}',
      '--workspace',
      workspaceWith({ 'a/meta/a.cmx': facet({ go: { to: 'place' } }), 'storyscope.json': settings }),
    ]);

  test.each([
    utf16('{"matching": "lenient"}'),
    '\ufeff{\r\n\t// why\r\n\t"matching": "lenient",\r\n}',
    '{"Matching": "lenient"}',
  ])('is read as people save it: %#', (settings) => {
    expect(resolve(settings).json.status).toBe('OK');
  });

  test.each([
    ['{“matching”: "lenient"}', /1:2: error: .*curly quotes/],
    ['{"matching": "Lenient"}', /Did you mean "lenient"/],
    ['{"version": "1"}', /Remove the quotes/],
    ['{"version": 2}', /version 2; this Storyscope reads up to 1/],
    ['{"modules": {"a": {"command": "node x.js"}}}', /never a shell string/],
    ['{"limits": {"processes": 0}}', /at least 1/],
  ])('%s stops the command with its cause', (settings, message) => {
    expect(resolve(settings)).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
  });

  test('a key or module name that means nothing gets a warning', () => {
    expect(
      codesOf(
        workspaceWith({
          ...puppet('maps'),
          'storyscope.json': { defaults: { go: 'mpas' }, modules: { maps: { comand: ['x'] } } },
        }),
      ),
    ).toEqual(['unknown-module', 'unknown-key']);
  });

  test('setting a default keeps its comments and encoding', async () => {
    const { root, call } = await startHost({
      ...puppet('a'),
      'storyscope.json': utf16('{\r\n\t// mine\r\n\t"version": 1\r\n}'),
    });
    await call('workspace.setDefault', { action: 'a.run', handler: urlOf('a') });
    expect(readFileSync(join(root, 'storyscope.json'))).toEqual(
      utf16('{\r\n\t// mine\r\n\t"version": 1,\r\n\t"defaults": {\r\n\t\t"a.run": "a"\r\n\t}\r\n}'),
    );
  });
});

describe('saving', () => {
  const file = 'a/meta/module';

  test('replaces the file in one step, keeping its encoding and permissions', async () => {
    const { root, call } = await startHost({ [file]: utf16('{"binary": "é"}').swap16() });
    chmodSync(join(root, file), 0o640);
    const before = statSync(join(root, file));
    const { disk } = await call('file.read', { file });
    await call('file.save', { file, text: '{"binary": "ü"}', base: disk!.hash });
    const after = statSync(join(root, file));
    expect(readFileSync(join(root, file))).toEqual(utf16('{"binary": "ü"}').swap16());
    expect([after.mode, after.ino === before.ino, readdirSync(join(root, 'a/meta'))]).toEqual([
      before.mode,
      false,
      ['module'],
    ]);
  });

  test('compares content, not time: a touched file saves, a changed one does not', async () => {
    const { root, call } = await startHost({ [file]: '{"binary": "one"}' });
    const base = (await call('file.read', { file })).disk!.hash;
    writeFiles(root, { [file]: '{"binary": "two"}' });
    expect(await call('file.save', { file, text: 'mine', base })).toMatchObject({
      saved: false,
      disk: { text: '{"binary": "two"}' },
    });
    expect(read(root, file)).toBe('{"binary": "two"}');
    writeFiles(root, { [file]: '{"binary": "one"}' });
    expect((await call('file.save', { file, text: 'mine', base })).saved).toBe(true);
  });

  test('a legacy code page is kept until the user asks for UTF-8', async () => {
    const { root, call } = await startHost({ [file]: Buffer.from('{"binary": "caf\xe9"}', 'latin1') });
    const { text, hash: base } = (await call('file.read', { file })).disk!;
    expect((await failureOf(call('file.save', { file, text: `${text} // 家`, base }))).message).toContain(
      'UTF-8',
    );
    await call('file.save', { file, text, base, toUtf8: true });
    expect(read(root, file)).toBe('{"binary": "café"}');
  });
});

describe('convert', () => {
  const files = {
    'a/meta/module': { binary: 'x.js', verb: 'go', noun_constraints: [] },
    'a/x.js': '',
    ...puppet('b'),
  };

  test('shows a diff, and changes files only with --write', () => {
    const root = workspaceWith(files);
    expect(cli(['convert', '.'], { cwd: root }).stdout).toMatch(
      /--- a\/meta\/module\n\+\+\+ a\/meta\/a\.cmx[^]*- {2}"verb": "go"[^]*Note: The URL becomes/,
    );
    expect(readdirSync(join(root, 'a/meta'))).toEqual(['module']);
    expect(cli(['convert', root, '--write']).status).toBe(0);
    expect(readdirSync(join(root, 'a/meta'))).toEqual(['a.cmx']);
    expect(codesOf(root)).toEqual([]);
    expect(cli(['convert', root]).stdout).toContain('Nothing to convert');
  });

  test('never overwrites another manifest', () => {
    const root = workspaceWith({ ...files, 'a/meta/a.cmx': '{}' });
    expect(cli(['convert', root, '--write'])).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('exists already'),
    });
    expect([read(root, 'a/meta/a.cmx'), existsSync(join(root, 'a/meta/module'))]).toEqual(['{}', true]);
  });

  test('applies only the preview that the user saw', async () => {
    const { root, call } = await startHost(files);
    const { hash } = await call('manifest.convert', { file: 'a/meta/module' });
    writeFiles(root, { 'a/meta/module': { binary: 'x.js', verb: 'stay' } });
    expect(
      (await failureOf(call('manifest.convert', { file: 'a/meta/module', apply: hash }))).message,
    ).toContain('changed since the preview');
  });
});

describe('init and new', () => {
  test('make a clean workspace whose modules run with no install', async () => {
    const root = join(workspaceWith({}), 'fresh');
    expect(cli(['init', root]).status).toBe(0);
    expect(cli(['new', 'météo', '--action', 'org.x.forecast'], { cwd: root }).status).toBe(0);
    expect(cli(['test'], { cwd: root }).stdout).toContain('1 passed, 0 failed');
    expect(cli(['check', root, '--strict']).stdout).toContain('2 modules: 0 errors, 0 warnings');
    const { add } = await startHost(root);
    for (const action of ['com.example.hello', 'org.x.forecast']) {
      expect((await add(action, { action, parameters: { text: { value: 'Ada' } } })).result).toEqual({
        greeting: 'Hello, Ada!',
        count: 1,
      });
    }
  });

  test('overwrite nothing, and stay in the workspace', () => {
    const root = workspaceWith({ 'storyscope.json': '{}', 'taken/file': '' });
    for (const args of [
      ['init'],
      ['init', '--example'],
      ['new', 'taken'],
      ['new', '../out'],
      ['new', 'ok', '--action', 'é'],
    ])
      expect(cli(args, { cwd: root }).status).toBe(1);
    expect([readdirSync(root).sort(), readdirSync(join(root, '..'))]).toEqual([
      ['storyscope.json', 'taken'],
      ['workspace'],
    ]);
  });
});
