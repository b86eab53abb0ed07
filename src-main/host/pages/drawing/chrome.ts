// Runs Chrome, Edge or Chromium with no display, and speaks to it over a pipe. It ends when that pipe closes.
import { spawn } from 'node:child_process';
import { rm } from 'node:fs/promises';
import type { Readable, Writable } from 'node:stream';
import { deferred } from '../../../common/deferred.js';
import { Emitter } from '../../../common/emitter.js';
import { endOf } from '../../../common/text/words.js';
import { thisPlatform } from '../../../installation/this-platform.js';
import { signalGroup } from '../../../launcher/process-group.js';
import { launchFailed, messageOf } from '../../../protocol/errors.js';
import { after } from '../../../timing/clock.js';
import {
  TAB_CRASHED,
  type BrowserContext,
  type BrowserEvent,
  type PageBrowser,
  type SendToTab,
  type Tab,
} from './browser.js';

const LAUNCH_MS = 30_000;
const OUTPUT_LENGTH = 2000;

/** A browser ignores those that it does not have. */
const UNWANTED_FEATURES = [
  // These would give each page a new process or frame.
  'BackForwardCache',
  'ProactivelySwapBrowsingInstance',
  'SpareRendererForSitePerProcess',
  'RenderDocument',
  'PaintHolding',
  // Even a headless browser would load these parts of its own window.
  'InitialWebUI',
  'PreloadTopChromeWebUI',
  'WebUIOmniboxPopup',
  'WebUIOmniboxAimPopup',
  'WebUIReloadButton',
  'LensOverlay',
  'GlobalMediaControls',
  // Services that no test needs.
  'Translate',
  'OptimizationHints',
  'MediaRouter',
  'AutofillServerCommunication',
];

const FLAGS = [
  '--headless',
  '--remote-debugging-pipe',
  '--no-startup-window',
  '--no-first-run',
  '--mute-audio',
  '--disable-gpu',
  // It would ask the system for a password.
  '--password-store=basic',
  '--use-mock-keychain',
  // Without these, it says that it has no mouse, and pages that ask leave out their hover effects.
  '--blink-settings=primaryHoverType=2,availableHoverTypes=2,primaryPointerType=4,availablePointerTypes=4',
  // Every page is at work as if it were in front.
  '--disable-background-timer-throttling',
  '--disable-backgrounding-occluded-windows',
  '--disable-renderer-backgrounding',
  // It does no work of its own.
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-component-extensions-with-background-pages',
  '--disable-extensions',
  '--disable-default-apps',
  '--disable-sync',
  '--disable-breakpad',
  '--disable-field-trial-config',
  // A tab keeps its process from one page to the next, since starting one costs more than most scenarios.
  '--disable-site-isolation-trials',
  `--disable-features=${UNWANTED_FEATURES.join(',')}`,
];

interface Message extends Partial<Pick<BrowserEvent, 'method'>> {
  id?: number;
  sessionId?: string;
  params?: { sessionId?: string };
  result?: unknown;
  error?: { message: string };
}

interface Call {
  session: string | undefined;
  resolve(result: unknown): void;
  reject(error: Error): void;
}

class Chrome implements PageBrowser {
  isClosed = false;
  /** The end of what it has printed. */
  output = '';
  private readonly calls = new Map<number, Call>();
  private readonly tabs = new Map<string, Emitter<BrowserEvent>>();
  private readonly exit = deferred();
  private readonly pid: number | undefined;
  private readonly pipe: Writable;
  private nextCall = 1;

  constructor(
    executable: string,
    private readonly folder: string,
    flags: string[],
  ) {
    const child = spawn(executable, [...FLAGS, ...flags, `--user-data-dir=${folder}`], {
      stdio: ['ignore', 'ignore', 'pipe', 'pipe', 'pipe'],
      // Ctrl+C is for the host, which closes the browser in its turn.
      detached: thisPlatform.hasSignals,
      windowsHide: true,
    });
    this.pid = child.pid;
    this.pipe = (child.stdio[3] as Writable).on('error', () => undefined);
    child.stderr?.setEncoding('utf8').on('data', (text: string) => {
      this.output = endOf(this.output + text, OUTPUT_LENGTH);
    });
    this.listenTo(child.stdio[4] as Readable);
    child.once('exit', () => this.end());
    child.on('error', ({ message }) => {
      this.output = message;
      this.end();
    });
  }

  readonly send = ((method: string, params: unknown) => this.call(undefined, method, params)) as SendToTab;

  async newContext(): Promise<BrowserContext> {
    const { browserContextId } = await this.send('Target.createBrowserContext', {});
    await this.send('Browser.setDownloadBehavior', { behavior: 'deny', browserContextId });
    return { openTab: () => this.openTab(browserContextId) };
  }

  /** Nothing of it is worth keeping, so it gets no time to save. */
  async close(): Promise<void> {
    if (!this.isClosed && this.pid !== undefined) signalGroup(this.pid, 'SIGKILL');
    await this.exit.promise;
    await rm(this.folder, { recursive: true, force: true, maxRetries: 3 }).catch(() => undefined);
  }

  private async openTab(browserContextId: string): Promise<Tab> {
    const wanted = { url: 'about:blank', browserContextId, newWindow: true };
    const { targetId } = await this.send('Target.createTarget', wanted);
    const { sessionId } = await this.send('Target.attachToTarget', { targetId, flatten: true });
    const events = new Emitter<BrowserEvent>();
    this.tabs.set(sessionId, events);
    return {
      events,
      send: ((method: string, params: unknown) => this.call(sessionId, method, params)) as SendToTab,
      close: () => void this.send('Target.closeTarget', { targetId }).catch(() => undefined),
    };
  }

  private call(session: string | undefined, method: string, params: unknown): Promise<unknown> {
    return new Promise((resolve, reject) => {
      if (this.isClosed) throw new Error('The browser has ended.');
      const id = this.nextCall++;
      this.calls.set(id, { session, resolve, reject });
      this.pipe.write(`${JSON.stringify({ id, sessionId: session, method, params })}\0`);
    });
  }

  private listenTo(pipe: Readable): void {
    let unfinished = '';
    pipe.on('error', () => undefined);
    pipe.setEncoding('utf8').on('data', (text: string) => {
      const parts = text.split('\0');
      parts[0] = unfinished + parts[0];
      unfinished = parts.pop() ?? '';
      for (const part of parts) this.receive(JSON.parse(part) as Message);
    });
  }

  private receive(message: Message): void {
    const { id = 0, method, sessionId = '', params, result, error } = message;
    if (method === 'Target.detachedFromTarget') return this.endTab(params?.sessionId);
    if (method) return this.tabs.get(sessionId)?.emit(message as BrowserEvent);
    if (error) this.calls.get(id)?.reject(new Error(error.message));
    else this.calls.get(id)?.resolve(result);
    this.calls.delete(id);
  }

  private endTab(session: string | undefined): void {
    this.tabs.get(session ?? '')?.emit(TAB_CRASHED);
    this.tabs.delete(session ?? '');
    for (const [id, call] of this.calls) {
      if (call.session !== session) continue;
      this.calls.delete(id);
      call.reject(new Error('The browser has ended.'));
    }
  }

  private end(): void {
    this.isClosed = true;
    for (const session of [undefined, ...this.tabs.keys()]) this.endTab(session);
    this.exit.resolve();
  }
}

/** `folder` is for its files, and is deleted when it is closed. */
export async function launchChrome(
  executable: string,
  folder: string,
  // As root, Chromium starts only without its sandbox.
  hasSandbox = process.getuid?.() !== 0,
): Promise<PageBrowser> {
  await rm(folder, { recursive: true, force: true }).catch(() => undefined);
  const chrome = new Chrome(executable, folder, hasSandbox ? [] : ['--no-sandbox']);
  const timer = after(LAUNCH_MS, () => void chrome.close());
  try {
    await chrome.send('Browser.getVersion');
    return chrome;
  } catch (error) {
    await chrome.close();
    // Containers and CI machines often forbid the namespaces that the sandbox needs.
    if (hasSandbox && /sandbox|namespace/i.test(chrome.output))
      return await launchChrome(executable, folder, false);
    throw launchFailed(
      `The browser ${executable} did not start. Set STORYSCOPE_BROWSER to Chrome, Edge or Chromium.\n${chrome.output.trim() || messageOf(error)}`,
    );
  } finally {
    timer.cancel();
  }
}
