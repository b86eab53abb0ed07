import { existsSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { z } from 'zod';
import { makeFolder } from '../disk/make-folder.js';
import { isHiddenName, SETTINGS_FILE } from '../manifest/naming.js';
import { messageOf } from '../protocol/errors.js';
import { writeFile, writeFolder } from '../disk/write-file.js';
import { copyTree, installation } from './installation.js';
import { thisPlatform } from './this-platform.js';

const RECENT_FOLDERS = 10;

// Loose, so that what a later version stores here survives a run of this one.
const preferencesSchema = z.looseObject({
  version: z.int(),
  recent: z.array(z.string()),
  /** The workspace that each of Chromium's profiles had open last. */
  profiles: z.array(z.string()).optional(),
  window: z.object({ width: z.int(), height: z.int(), maximized: z.boolean() }).optional(),
});

type Preferences = z.infer<typeof preferencesSchema>;

/** The folder that Electron would choose, so that the desktop app and `serve` share their user data. */
export function defaultFolder({ appData } = thisPlatform, env = process.env): string {
  return join(
    (appData.variable && env[appData.variable]) || join(homedir(), appData.belowHome),
    'Storyscope',
  );
}

/** What Storyscope remembers for the user, outside any workspace. */
export class UserData {
  readonly folder: string;

  constructor(folder?: string) {
    this.folder = resolve(folder || process.env.STORYSCOPE_USER_DATA || defaultFolder());
  }

  get preferences(): Preferences {
    try {
      return preferencesSchema.parse(JSON.parse(readFileSync(this.file, 'utf8')));
    } catch {
      return { version: 1, recent: [] };
    }
  }

  get recent(): string[] {
    return this.preferences.recent.filter((folder) => existsSync(folder));
  }

  /** Storyscope works without its preferences, so a failure to keep them is only reported. */
  update(changes: Partial<Preferences>): void {
    try {
      makeFolder(this.folder);
      writeFile(this.file, JSON.stringify({ ...this.preferences, ...changes }, null, 2));
    } catch (error) {
      console.error(`The preferences in ${this.file} were not saved: ${messageOf(error)}.`);
    }
  }

  remember(folder: string): void {
    this.update({ recent: [...new Set([folder, ...this.recent])].slice(0, RECENT_FOLDERS) });
  }

  /** A writable copy of the example workspace, made once and then the user's own. */
  example(): string {
    const folder = join(this.folder, 'example');
    if (existsSync(folder)) return folder;
    writeFolder(folder, (copy) => copyTree(join(installation.resources, 'example'), copy, isHiddenName));
    return folder;
  }

  /** The default workspace: the current folder if it is one, or else the most recent, or else the example. */
  startingFolder(): string {
    return existsSync(SETTINGS_FILE) ? process.cwd() : (this.recent[0] ?? this.example());
  }

  private get file(): string {
    return join(this.folder, 'preferences.json');
  }
}
