import { join } from 'node:path';
import { expect, test } from 'vitest';
import { platformOf } from '../../../src-main/common/platform.js';
import { findBrowser } from '../../../src-main/installation/browser-binary.js';
import { workspaceWith } from '../../support/harness.js';

const [MACOS, WINDOWS, LINUX] = ['darwin', 'win32', 'linux'].map(platformOf);
const machineWith = (...files: string[]) =>
  workspaceWith(Object.fromEntries(files.map((file) => [file, ''])));

test('a named browser comes first, then an installed one, then the newest that Playwright has', () => {
  const [old, newest] = [999, 1200].map((n) => `.cache/ms-playwright/chromium-${n}/chrome-linux/chrome`);
  const home = machineWith('mine', 'bin/chromium', old, newest);
  const PATH = join(home, 'bin');
  expect(findBrowser({ PATH, STORYSCOPE_BROWSER: join(home, 'mine') }, LINUX, home)).toBe(join(home, 'mine'));
  expect(findBrowser({ PATH }, LINUX, home)).toBe(join(home, 'bin/chromium'));
  expect(findBrowser({}, LINUX, home)).toBe(join(home, newest));
});

test('Edge is found on Windows, and a browser in the home folder on macOS', () => {
  const edge = 'Microsoft/Edge/Application/msedge.exe';
  const chrome = 'Applications/Google Chrome.app/Contents/MacOS/Google Chrome';
  const home = machineWith(edge, chrome);
  expect(findBrowser({ 'PROGRAMFILES(X86)': home }, WINDOWS, home)).toBe(join(home, edge));
  const withoutSystemFolder = { ...MACOS, browsers: { ...MACOS.browsers, folders: ['~/Applications'] } };
  expect(findBrowser({}, withoutSystemFolder, home)).toBe(join(home, chrome));
});

test('without a browser, the error says how to get one', () => {
  const home = machineWith('bin/chromium');
  expect(() => findBrowser({}, LINUX, home)).toThrow(/none was found.*Install.*STORYSCOPE_BROWSER/);
  expect(() => findBrowser({ PATH: join(home, 'bin'), STORYSCOPE_BROWSER: 'gone' }, LINUX, home)).toThrow(
    'STORYSCOPE_BROWSER names gone, which does not exist',
  );
});
