import { execFileSync } from 'node:child_process';
import { join, posix } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { whyUnsupported } from '../../../scripts/lib/setup.js';
import { browserPlaces } from '../../../scripts/lib/system-packages.js';
import { joinPaths } from '../../../src-main/common/join-paths.js';
import { platformOf } from '../../../src-main/common/platform.js';
import { shellCommand } from '../../../src-main/common/shell.js';
import { explainFailedStart } from '../../../src-main/installation/electron-failure.js';
import { defaultFolder } from '../../../src-main/installation/user-data.js';
import { commandByHand } from '../../../src-main/launcher/command-by-hand.js';
import { includedPath } from '../../../src-main/scenario-format/expand-includes.js';
import { packageFolder } from '../../../src-main/workspace/catalog/url-owners.js';
import { binaryPath } from '../../../src-main/workspace/scan/executable.js';
import { ROOT } from '../../support/files.js';

const [MACOS, WINDOWS, LINUX] = ['darwin', 'win32', 'linux'].map(platformOf);

test('a Node that the bundler cannot run on is refused in words', () => {
  const versions = ['18.20.0', '20.18.3', '20.19.0', '21.7.3', '22.11.0', '22.12.0', '23.0.0', '24.1.0'];
  expect(versions.filter((version) => !whyUnsupported(version))).toEqual([
    '20.19.0',
    '22.12.0',
    '23.0.0',
    '24.1.0',
  ]);
  expect(whyUnsupported('21.7.3')).toMatch(/Node 21\.7\.3.*22\.12/);
});

test('paths on a network share keep their two slashes', () => {
  expect(binaryPath('//wsl.localhost/Ubuntu/maps', './bin/main.js')).toBe(
    '//wsl.localhost/Ubuntu/maps/bin/main.js',
  );
  expect(includedPath('//server/share/a/b.yaml', '..\\c.yaml')).toBe('//server/share/c.yaml');
  expect(packageFolder('//server/share', 'a/')).toBe('//server/share/a');
});

test('other paths are joined as Node joins them', () => {
  const path = fc.array(fc.constantFrom('a', 'C:', '.', '..', '')).map((names) => names.join('/'));
  fc.assert(
    fc.property(
      path.filter((first) => !first.startsWith('//')),
      path,
      (first, second) => {
        expect(joinPaths(first, second)).toBe(posix.join(first, second).replace(/(?<=.)\/$/, ''));
      },
    ),
    { seed: 1, numRuns: 2000 },
  );
});

test('a command for PowerShell keeps every text literal', () => {
  const invocation = {
    cwd: 'C:\\a [b]',
    variables: { A: 'on', 'b}c': '$x ‘it’s’' },
    words: ['node', "it's", '-1'],
  };
  expect(shellCommand(invocation, 'powershell')).toBe(
    "Set-Location -LiteralPath 'C:\\a [b]'; $env:A = 'on'; ${env:b`}c} = '$x ‘‘it’’s’’'; & node 'it''s' '-1'",
  );
});

test.each([
  ['C:\\Windows\\py.EXE', [], true],
  ['/usr/bin/uv', ['run', 'main.py'], true],
  ['/usr/bin/python3', ['-m', 'mine'], true],
  ['C:\\happy.exe', [], false],
])('the copied command for %s %j gets the Python client: %s', (program, args, isPython) => {
  const command = commandByHand({ program, args, cwd: '.', env: {} }, {}, 'client', WINDOWS);
  expect(command.includes("$env:PYTHONPATH = 'client'")).toBe(isPython);
});

test("the user's data is where each system keeps it", () => {
  const env = { APPDATA: 'roaming', XDG_CONFIG_HOME: 'config' };
  expect(defaultFolder(WINDOWS, env)).toBe(join('roaming', 'Storyscope'));
  expect(defaultFolder(LINUX, env)).toBe(join('config', 'Storyscope'));
  expect(defaultFolder(MACOS, env)).toContain(join('Library', 'Application Support', 'Storyscope'));
});

test('the tests look for a browser where each system installs one', () => {
  expect(browserPlaces('darwin', {})).toContain(
    join('/Applications/Google Chrome.app/Contents/MacOS/Google Chrome'),
  );
  expect(browserPlaces('win32', { 'PROGRAMFILES(X86)': 'x86' })).toContain(
    join('x86/Microsoft/Edge/Application/msedge.exe'),
  );
});

test.each([
  [
    'FATAL:setuid_sandbox_host.cc(158)] The SUID sandbox helper binary was found, but',
    /AppArmor.*chmod 4755 .*chrome-sandbox/,
  ],
  ['FATAL:zygote_host_impl_linux.cc(128)] No usable sandbox!', /AppArmor.*chmod 4755/],
  ['electron: error while loading shared libraries: libnss3.so: cannot open', /needs libnss3\.so.*Install/],
  ['Missing X server or $DISPLAY\nThe platform failed to initialize.', /display.*DISPLAY/],
  ['one\ntwo\n', /could not start \(two\).*install it again/],
])('an Electron that ends with %j gets a cause and a remedy', (printed, expected) => {
  expect(Object.values(explainFailedStart('/a/electron', printed)).join()).toMatch(expected);
});

test('a checkout has LF on Windows too', () => {
  const args = ['-c', 'core.autocrlf=true', 'cat-file', '--filters', 'HEAD:README.md'];
  expect(execFileSync('git', args, { cwd: ROOT, encoding: 'utf8' })).toMatch(/^[^\r]+\n$/);
});
