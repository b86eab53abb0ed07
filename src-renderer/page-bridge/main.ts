// The first script of every module's page. It runs in the page, so the console trusts nothing that it says.
import { LONGEST_PAGE_MESSAGE } from '@common/page-limits';
import type { FromPage, Json, PageBridge, Theme, ToPage } from '@protocol';
import { forwardOutput } from './output';

/** A tap this soon after a person's input counts as theirs. Browsers allow as long for opening a window. */
const PROMPTED_MS = 5000;
const INPUT_EVENTS = ['pointerdown', 'pointerup', 'click', 'keydown', 'input'];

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

function connect(): PageBridge {
  const data = new Latest<Json>();
  const theme = new Latest<Theme>();
  const calls = new Map<number, { resolve(result: Json): void; reject(error: Error): void }>();
  let nextCall = 1;
  let isDrawn = false;
  let lastInput = -Infinity;

  const send = (message: FromPage): void => {
    const text = JSON.stringify(message, message.kind === 'tap' ? warnOfLoss : undefined);
    if (text.length > LONGEST_PAGE_MESSAGE)
      throw Object.assign(new Error('A tap is limited to 5 MiB.'), { status: 'LIMIT_EXCEEDED' });
    // Only the console may frame a page.
    parent.postMessage(text, '*');
  };
  const sayIfDrawn = (): void => {
    if (!data.isKnown || document.readyState !== 'complete') return;
    send({ kind: 'drawn' });
    // An async listener's error is reported only after this turn of the event loop.
    setTimeout(() => {
      isDrawn = true;
    });
  };

  function receive(message: ToPage): void {
    if (message.kind === 'ping') send({ kind: 'pong' });
    else if (message.kind === 'theme') theme.set(message.theme);
    else if (message.kind === 'data') {
      const isFirst = !data.isKnown;
      data.set(message.data);
      if (isFirst) sayIfDrawn();
    } else {
      const { call, result = null, error } = message;
      if (error) calls.get(call)?.reject(Object.assign(new Error(error.message), { status: error.status }));
      else calls.get(call)?.resolve(result);
      calls.delete(call);
    }
  }

  forwardOutput(send, () => !isDrawn);
  theme.listen((name) => {
    document.documentElement.dataset.theme = name;
  });
  addEventListener('message', (event: MessageEvent<string>) => {
    if (event.source !== parent) return;
    event.stopImmediatePropagation();
    receive(JSON.parse(event.data) as ToPage);
  });
  const noteInput = ({ isTrusted }: Event): void => {
    if (isTrusted) lastInput = performance.now();
  };
  for (const type of INPUT_EVENTS) addEventListener(type, noteInput, true);
  addEventListener('keydown', (event) => {
    // The page's own listeners may come after this one.
    if (event.key === 'Escape' && !document.querySelector('dialog[open]'))
      setTimeout(() => event.defaultPrevented || send({ kind: 'escape' }));
  });
  addEventListener('load', sayIfDrawn);
  send({ kind: 'hello' });

  return {
    onData: (listener) => data.listen(listener),
    onTheme: (listener) => theme.listen(listener),
    tap: (id, value) =>
      new Promise((resolve, reject) => {
        if (typeof id !== 'string' || id === '')
          throw new TypeError('tap takes an id as text, and then a value.');
        const call = nextCall++;
        const unprompted = performance.now() - lastInput > PROMPTED_MS;
        send({ kind: 'tap', call, id, value: value as Json, unprompted });
        calls.set(call, { resolve, reject });
      }),
  };
}

// A page may frame another of its files, which is not on the Stage itself.
if (parent !== window && parent === top)
  Object.defineProperty(window, Symbol.for('storyscope.page'), { value: connect() });
