import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { ROOT } from '../support/files.js';

export const RELEASES_FOLDER = join(ROOT, 'tests/releases');

/** Stands in pinned files for the folder that held the workspaces. */
export const HOME = '<home>';

/** A folder that `npm run pin` wrote. Nothing is ever run or opened in it. */
export function releaseIn(name: string, folder = join(RELEASES_FOLDER, name)) {
  const bytes = (file: string) => {
    const stored = readFileSync(join(folder, file));
    return file.endsWith('.gz') ? gunzipSync(stored) : stored;
  };
  return {
    name,
    bytes,
    text: (file: string) => String(bytes(file)),
    json: (file: string) => JSON.parse(String(bytes(file))),
    programs: () =>
      readdirSync(join(folder, 'surface'))
        .filter((file) => file.endsWith('.ts.txt'))
        .map((file) => `surface/${file}`),
    preferences: (home: string) =>
      String(bytes('preferences.json')).replaceAll(HOME, JSON.stringify(home).slice(1, -1)),
    copyWorkspace(to: string) {
      cpSync(join(folder, 'workspace'), to, { recursive: true });
      return to;
    },
  };
}

export type Release = ReturnType<typeof releaseIn>;

export function pinnedReleases() {
  const folders = readdirSync(RELEASES_FOLDER, { withFileTypes: true }).filter((one) => one.isDirectory());
  if (folders.length === 0) throw new Error(`${RELEASES_FOLDER} holds no release.`);
  return folders.map(({ name }) => releaseIn(name));
}

/** The tests of the checks themselves change things that this release has. */
export const FIRST_RELEASE = releaseIn('a159cff');
