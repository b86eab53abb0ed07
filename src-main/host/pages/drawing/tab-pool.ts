// Lends tabs to profiles. Opening a context or a tab costs more than most scenarios, so both are emptied and used again.
import { HOST_BINDING } from '../../../common/pages/names.js';
import { after, type Timer } from '../../../timing/clock.js';
import type { BrowserContext, PageBrowser, Tab } from './browser.js';

/** A host that goes on running closes its browser after this long without a page. */
const IDLE_MS = 60_000;
/** A tab that takes longer to leave its page is closed instead. */
const LEAVING_MS = 2000;

async function prepare(tab: Tab): Promise<Tab> {
  // The bridge answers a page's own dialogs. These are those of its frames, and the question before it is left.
  tab.events.subscribe((event) => {
    if (event.method !== 'Page.javascriptDialogOpening') return;
    const accept = event.params.type === 'beforeunload';
    tab.send('Page.handleJavaScriptDialog', { accept }).catch(() => undefined);
  });
  await Promise.all([
    tab.send('Inspector.enable'),
    tab.send('Page.enable', {}),
    tab.send('Runtime.enable'),
    tab.send('Network.enable', { maxTotalBufferSize: 0, maxResourceBufferSize: 0 }),
    tab.send('Runtime.addBinding', { name: HOST_BINDING }),
    tab.send('Page.setInterceptFileChooserDialog', { enabled: true }),
    tab.send('Emulation.setFocusEmulationEnabled', { enabled: true }),
    tab.send('Emulation.setEmulatedMedia', { features: [{ name: 'prefers-color-scheme', value: 'light' }] }),
  ]);
  return tab;
}

/** The tabs of one profile at a time. */
export class TabGroup {
  /** Each resolves once it is blank, or to undefined if it had to be closed. */
  private readonly spare: Promise<Tab | undefined>[] = [];
  private readonly origins = new Set<string>();

  constructor(
    readonly browser: PageBrowser,
    private readonly context: BrowserContext,
  ) {}

  async take(origin: string): Promise<Tab> {
    this.origins.add(origin);
    while (this.spare.length > 0) {
      const tab = await this.spare.shift();
      if (tab) return tab;
    }
    return prepare(await this.context.openTab());
  }

  giveBack(tab: Tab): void {
    const timer = after(LEAVING_MS, () => tab.close(), { ref: false });
    const blank = new Promise<Tab>((resolve, reject) => {
      const stop = tab.events.subscribe((event) => {
        const isBlank = event.method === 'Page.frameNavigated' && event.params.frame.url === 'about:blank';
        if (isBlank && !event.params.frame.parentId) resolve(tab);
        else if (event.method === 'Inspector.targetCrashed') reject(new Error('The tab has ended.'));
        else return;
        stop();
      });
      tab
        .send('Runtime.evaluate', { expression: "name = ''; location.replace('about:blank')" })
        .catch(reject);
    });
    const emptied = blank.then(async () => {
      await tab.send('Page.resetNavigationHistory');
      // The next page must not find the pointer on one of its controls.
      await tab.send('Input.dispatchMouseEvent', { type: 'mouseMoved', x: -1, y: -1 });
      return tab;
    });
    this.spare.push(emptied.catch(() => void tab.close()).finally(() => timer.cancel()));
  }

  /** Deletes all that its pages have stored. Resolves to whether it could. */
  async empty(): Promise<boolean> {
    const tab = (await Promise.all(this.spare)).find(Boolean);
    const origins = [...this.origins];
    this.origins.clear();
    if (!tab) return origins.length === 0;
    await tab.send('Network.clearBrowserCookies');
    for (const origin of origins)
      await tab.send('Storage.clearDataForOrigin', { origin, storageTypes: 'all' });
    return true;
  }
}

export class TabPool {
  private launching: Promise<PageBrowser> | undefined;
  private spare: Promise<TabGroup | undefined>[] = [];
  private lent = 0;
  private idleTimer: Timer | undefined;
  private closing: Promise<unknown> = Promise.resolve();

  constructor(private readonly launch: () => Promise<PageBrowser>) {}

  /** Launches the browser, unless it runs. */
  async start(): Promise<PageBrowser> {
    this.launching ??= this.closing.then(this.launch);
    const { launching } = this;
    const forget = (): void => {
      if (this.launching === launching) this.launching = undefined;
    };
    const browser = await launching.catch((error: unknown) => {
      forget();
      throw error;
    });
    this.closeWhenIdle();
    if (!browser.isClosed) return browser;
    forget();
    return this.start();
  }

  /** Call `giveBack` with what it returns, even if that fails. */
  async lend(): Promise<TabGroup> {
    this.lent++;
    const browser = await this.start();
    while (this.spare.length > 0) {
      const group = await this.spare.shift();
      if (group?.browser === browser) return group;
    }
    return new TabGroup(browser, await browser.newContext());
  }

  giveBack(lent: Promise<TabGroup>): void {
    const emptied = lent.then(async (group) => ((await group.empty()) ? group : undefined));
    this.spare.push(emptied.catch(() => undefined));
    this.lent--;
    this.closeWhenIdle();
  }

  async close(): Promise<void> {
    const { launching } = this;
    this.idleTimer?.cancel();
    this.launching = undefined;
    this.spare = [];
    if (launching) this.closing = launching.then((browser) => browser.close()).catch(() => undefined);
    await this.closing;
  }

  private closeWhenIdle(): void {
    this.idleTimer?.cancel();
    this.idleTimer = after(IDLE_MS, () => this.lent === 0 && void this.close(), { ref: false });
  }
}
