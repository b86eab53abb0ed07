// The first script of every module's page. It runs in the page, so the console trusts nothing that it says.
import { LONGEST_PAGE_MESSAGE } from '@common/pages/limits';
import type { FromPage, Json, PageBridge, Theme, ToPage } from '@protocol';
import { enter, inContext, ownTimeout } from './activity';
import { reportFaults, tapFailures } from './faults';
import { observeTree } from './mutations';
import { createOutput, forwardConsole } from './output';
import { findOwner, type Owner } from './owners';
import type { PageState } from './page-state';
import { followInput, promptOfTap } from './prompts';
import { followHover } from './reading/hover';
import { provideStorage } from './storage';
import { trackWork } from './track-work';

/** A value that its listeners get at once, if it is known, and whenever it is set. */
class Latest<T> {
  private current: { value: T } | undefined;
  private readonly listeners = new Set<(value: T) => void>();

  get isKnown(): boolean {
    return this.current !== undefined;
  }

  set(value: T): void {
    this.current = { value };
    for (const listener of [...this.listeners]) this.tell(listener);
  }

  listen(listener: (value: T) => void): () => void {
    this.listeners.add(listener);
    this.tell(listener);
    return () => void this.listeners.delete(listener);
  }

  private tell(listener: (value: T) => unknown): void {
    try {
      if (this.current) Promise.resolve(listener(this.current.value)).catch(reportError);
    } catch (error) {
      reportError(error);
    }
  }
}

function warnOfLoss(key: string, value: unknown): unknown {
  const isLost =
    typeof value === 'number'
      ? !Number.isFinite(value)
      : value instanceof Map ||
        value instanceof Set ||
        value instanceof Promise ||
        value instanceof Error ||
        value instanceof EventTarget ||
        value instanceof Event;
  if (isLost) console.warn(`storyscope: the "${key}" of a tap is ${String(value)}, which JSON cannot hold.`);
  return value;
}

function connect(owner: Owner): PageBridge {
  const data = new Latest<Json>();
  const theme = new Latest<Theme>();
  const calls = new Map<number, { resolve(result: Json): void; reject(error: Error): void }>();
  const page: PageState = { shown: 0, hasStarted: false, unansweredTaps: 0, questions: [] };
  let nextCall = 1;

  const send = (message: FromPage): void => {
    const text = JSON.stringify(message, message.kind === 'tap' ? warnOfLoss : undefined);
    if (text.length > LONGEST_PAGE_MESSAGE)
      throw Object.assign(new Error('A tap is limited to 5 MiB.'), { status: 'LIMIT_EXCEEDED' });
    // The log is to have an error before a run ends because of it.
    if (message.kind === 'report') output.flush();
    owner.post(text);
  };
  const sayIfDrawn = (): void => {
    if (!data.isKnown || document.readyState !== 'complete') return;
    send({ kind: 'drawn' });
    // An async listener's error is reported only after this turn of the event loop.
    ownTimeout(() => {
      page.hasStarted = true;
      enter('module');
    });
  };

  function settle({ call, result = null, error }: Extract<ToPage, { kind: 'answer' }>): void {
    if (error) {
      const failure = Object.assign(new Error(error.message), { status: error.status });
      tapFailures.add(failure);
      calls.get(call)?.reject(failure);
    } else calls.get(call)?.resolve(result);
    calls.delete(call);
    page.unansweredTaps = calls.size;
  }

  function receive(message: ToPage): void {
    if (message.kind === 'ping') send({ kind: 'pong' });
    else if (message.kind === 'theme') theme.set(message.theme);
    else if (message.kind === 'answer') inContext('module', () => settle(message));
    else {
      const isFirst = !data.isKnown;
      page.shown = message.shown;
      inContext('module', () => data.set(message.data));
      if (isFirst) sayIfDrawn();
    }
  }

  const output = createOutput(send);
  provideStorage();
  trackWork();
  observeTree(document);
  followHover();
  forwardConsole(
    output.print,
    reportFaults(send, output.print, () => !page.hasStarted),
  );
  theme.listen((name) => {
    document.documentElement.dataset.theme = name;
  });
  addEventListener('load', sayIfDrawn);
  const beforeTap = owner.connect(page, (text) => receive(JSON.parse(text) as ToPage), send);
  // After the recorder's listeners, which look at the page as it was before the input.
  followInput();

  return {
    onData: (listener) => data.listen(listener),
    onTheme: (listener) => theme.listen(listener),
    tap: (id, value) =>
      new Promise((resolve, reject) => {
        if (typeof id !== 'string' || id === '')
          throw new TypeError('tap takes an id as text, and then a value.');
        const call = nextCall++;
        beforeTap();
        send({ kind: 'tap', call, id, value: value as Json, prompt: promptOfTap() });
        calls.set(call, { resolve, reject });
        page.unansweredTaps = calls.size;
      }),
  };
}

const owner = findOwner();
if (owner) Object.defineProperty(window, Symbol.for('storyscope.page'), { value: connect(owner) });
