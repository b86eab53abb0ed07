// Finds the browser in which a host with no window draws pages.
import { existsSync, readdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, join } from 'node:path';
import type { Platform } from '../common/platform.js';
import { launchFailed } from '../protocol/errors.js';
import { thisPlatform } from './this-platform.js';

const PLAYWRIGHT_BROWSER = /^chromium(?:_headless_shell)?-(\d+)$/;
/** Within a browser's folder and its one folder for the system. */
const PLAYWRIGHT_FILES = [
  ...['chrome-headless-shell', 'headless_shell', 'chrome'].flatMap((name) => [name, `${name}.exe`]),
  ...['Google Chrome for Testing', 'Chromium'].map((name) => `${name}.app/Contents/MacOS/${name}`),
];

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

/** The newest first. */
function playwrightBrowsers(cache: string): string[] {
  const revisionOf = (name: string): number => Number(PLAYWRIGHT_BROWSER.exec(name)?.[1] ?? 0);
  return namesIn(cache)
    .filter(revisionOf)
    .sort((a, b) => revisionOf(b) - revisionOf(a))
    .flatMap((name) => namesIn(join(cache, name)).map((system) => join(cache, name, system)))
    .flatMap((folder) => PLAYWRIGHT_FILES.map((file) => join(folder, file)));
}

/** Throws `LAUNCH_FAILED`, with how to get a browser, if there is none. */
export function findBrowser(
  env = process.env,
  { browsers, playwrightCache }: Platform = thisPlatform,
  home = homedir(),
): string {
  const named = env.STORYSCOPE_BROWSER;
  if (named && existsSync(named)) return named;
  if (named)
    throw launchFailed(
      `STORYSCOPE_BROWSER names ${named}, which does not exist. Give the full path of Chrome, Edge or Chromium, or unset it.`,
    );
  const folders = [
    ...browsers.variables.flatMap((variable) => env[variable]?.split(delimiter).filter(Boolean) ?? []),
    ...browsers.folders.map((folder) => folder.replace(/^~/, () => home)),
  ];
  const found = [
    ...browsers.files.flatMap((file) => folders.map((folder) => join(folder, file))),
    ...playwrightBrowsers(env.PLAYWRIGHT_BROWSERS_PATH || join(home, playwrightCache)),
  ].find(existsSync);
  if (found) return found;
  throw launchFailed(
    'Drawing pages needs a browser, and none was found. Install Chrome, Edge or Chromium, run "npx playwright install chromium", or set STORYSCOPE_BROWSER to its executable.',
  );
}
