import { deferred } from '../../../common/deferred.js';
import { DRIVER_KEY, HOST_BINDING } from '../../../common/pages/names.js';
import { messageOf } from '../../../protocol/errors.js';
import type { PageDriver } from '../../../protocol/page-driver.js';
import { after } from '../../../timing/clock.js';
import type { BrowserEvent, SendToTab, Tab } from './browser.js';

/** A page hangs if its scripts keep it from answering for this long. */
const HANG_MS = 5000;
const PROBE_AFTER_MS = 500;
/** From the request for a document until its first script runs. */
const LOAD_MS = 20_000;
/** The bridge counts a page's own requests. It cannot see these. */
const FILE_TYPES = ['Document', 'Script', 'Stylesheet', 'Font'];
const MOST_RETRIES = 10;

export type DriverCall = <Name extends keyof PageDriver>(
  name: Name,
  ...args: Parameters<PageDriver[Name]>
) => Promise<Awaited<ReturnType<PageDriver[Name]>> | undefined>;

/** Thrown by whatever was under way when a tab was let go. */
export class PageGone extends Error {}

interface Listener {
  /** The text of a message from the bridge. */
  message(text: string): void;
  /** The page can no longer be used. */
  broken(words: string): void;
}

/** One page in a tab. It watches for hangs, and once it is let go, nothing more reaches the tab. */
export class PageTab {
  /** The files that the page is loading, by the browser's ids. */
  readonly loading = new Set<string>();
  private readonly waiters = new Set<(error: Error) => void>();
  private readonly stopListening: () => void;
  /** The context of the page's present document, once its bridge has spoken. */
  private context = deferred<number>();
  private readonly ownContexts = new Set<number>();
  private mainFrame: string | undefined;
  private isGone = false;

  constructor(
    private readonly tab: Tab,
    private readonly origin: string,
    private readonly listener: Listener,
  ) {
    this.stopListening = tab.events.subscribe((event) => this.receive(event));
  }

  readonly send: SendToTab = (method, ...params) => {
    if (this.isGone) return Promise.reject(new PageGone());
    const probe = (): void =>
      void this.within(
        HANG_MS,
        this.tab.send('Runtime.evaluate', { expression: '0' }),
        `It did not respond for ${HANG_MS / 1000} s.`,
      ).then(watch, () => undefined);
    let timer = after(PROBE_AFTER_MS, probe);
    let isAnswered = false;
    const watch = (): void => {
      if (!isAnswered) timer = after(PROBE_AFTER_MS, probe);
    };
    return this.unlessGone(this.tab.send(method, ...params)).finally(() => {
      isAnswered = true;
      timer.cancel();
    });
  };

  /** If the page goes to another of its documents meanwhile, the call is made again there. */
  readonly call: DriverCall = async (name, ...args) => {
    const expression = `globalThis[Symbol.for('${DRIVER_KEY}')].${name}(...${JSON.stringify(args)})`;
    for (let retries = 0; ; retries++) {
      const contextId = await this.within(
        LOAD_MS,
        this.context.promise,
        `It did not load in ${LOAD_MS / 1000} s.`,
      );
      const options = { expression, contextId, awaitPromise: true, returnByValue: true };
      const answer = await this.send('Runtime.evaluate', options).catch((error: unknown) => {
        if (error instanceof PageGone || retries === MOST_RETRIES) throw error;
        if (!/context|navigated/i.test(messageOf(error))) throw error;
      });
      const { exception, text } = answer?.exceptionDetails ?? {};
      if (text !== undefined)
        throw new Error(`The page could not be read: ${exception?.description ?? text}`);
      if (answer) return answer.result.value as never;
    }
  };

  async open(url: string): Promise<void> {
    this.mainFrame = (await this.send('Page.getFrameTree')).frameTree.frame.id;
    // When the browser itself goes to another site, it starts another process.
    await this.send('Runtime.evaluate', { expression: `location.replace(${JSON.stringify(url)})` });
  }

  letGo(): void {
    this.isGone = true;
    this.stopListening();
    for (const reject of this.waiters) reject(new PageGone());
  }

  private unlessGone<T>(work: Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      if (this.isGone) reject(new PageGone());
      this.waiters.add(reject);
      void work.then(resolve, reject).finally(() => this.waiters.delete(reject));
    });
  }

  private within<T>(milliseconds: number, work: Promise<T>, otherwise: string): Promise<T> {
    const timer = after(milliseconds, () => this.listener.broken(otherwise));
    return this.unlessGone(work).finally(() => timer.cancel());
  }

  private receive({ method, params }: BrowserEvent): void {
    switch (method) {
      case 'Runtime.executionContextCreated': {
        const { id, origin } = params.context;
        const { frameId, isDefault } = (params.context.auxData ?? {}) as {
          frameId?: string;
          isDefault?: boolean;
        };
        if (isDefault && frameId === this.mainFrame && origin === this.origin) this.ownContexts.add(id);
        break;
      }
      case 'Runtime.executionContextsCleared':
        if (this.ownContexts.size > 0) this.renewContext();
        this.ownContexts.clear();
        this.loading.clear();
        break;
      case 'Runtime.bindingCalled':
        // A frame within the page has the binding too.
        if (params.name !== HOST_BINDING || !this.ownContexts.has(params.executionContextId)) break;
        this.context.resolve(params.executionContextId);
        this.listener.message(params.payload);
        break;
      case 'Network.requestWillBeSent':
        if (FILE_TYPES.includes(params.type ?? '') && params.frameId === this.mainFrame && params.loaderId)
          this.loading.add(params.requestId);
        break;
      case 'Network.loadingFinished':
      case 'Network.loadingFailed':
        this.loading.delete(params.requestId);
        break;
      case 'Inspector.targetCrashed':
        this.listener.broken('Its browser process ended.');
        break;
      default:
    }
  }

  /** Whoever waits for the document that has gone gets the next one. */
  private renewContext(): void {
    const former = this.context;
    this.context = deferred();
    void this.context.promise.then(former.resolve);
  }
}
