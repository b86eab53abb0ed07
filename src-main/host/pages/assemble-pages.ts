import type { Framework } from '../../framework/framework.js';
import { findBrowser } from '../../installation/browser-binary.js';
import type { StateFolder } from '../../workspace/fs/state-folder.js';
import type { Workspace } from '../../workspace/workspace.js';
import { TypedPasswords } from '../secrets/typed-passwords.js';
import type { ModuleLogs } from '../timeline/module-logs.js';
import type { PageBrowser } from './drawing/browser.js';
import { launchChrome } from './drawing/chrome.js';
import { DrawnStories } from './drawing/drawn-stories.js';
import { TabPool } from './drawing/tab-pool.js';
import { PageEvents } from './page-events.js';
import { PageLogs } from './page-logs.js';
import { PageSites } from './page-sites.js';
import { PageStacks } from './page-stacks.js';

export interface PageParts {
  workspace: Workspace;
  stateFolder: StateFolder;
  /** The same after every restart of the host. No page knows it. */
  secret: string;
  busUrl(): string;
  /** The default is a headless Chrome, Edge or Chromium. */
  launchBrowser?(): Promise<PageBrowser>;
}

export interface PageServices {
  pages: PageSites;
  pageLogs: PageLogs;
  pageEvents: PageEvents;
  drawn: DrawnStories;
  passwords: TypedPasswords;
}

/** Builds the services that serve, draw and follow pages. */
export function assemblePages(
  { workspace, stateFolder, secret, busUrl, launchBrowser }: PageParts,
  framework: Framework,
  moduleLogs: ModuleLogs,
  warn: (message: string) => void,
): PageServices {
  const sites = new PageSites(workspace, secret, stateFolder, busUrl);
  const stacks = new PageStacks(sites);
  const passwords = new TypedPasswords(workspace, stateFolder.passwords, warn);
  const logs = new PageLogs(moduleLogs, workspace, stacks);
  const events = new PageEvents(workspace.root, stacks, passwords);
  const pool = new TabPool(launchBrowser ?? (() => launchChrome(findBrowser(), stateFolder.browser)));
  const drawn = new DrawnStories({ workspace, framework, pool, sites, events, logs });
  framework.changed.subscribe(({ story, event }) => {
    drawn.after(story, event);
    if (!event && !framework.find(story)) passwords.forgetStory(story);
  });
  framework.profileDeleted.subscribe((profile) => sites.forget(profile));
  return { pages: sites, pageLogs: logs, pageEvents: events, drawn, passwords };
}
