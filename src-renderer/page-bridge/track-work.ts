// Wraps a page's timers and requests, so that its activity is known.
import { beginWork, contextNow, enter, inContext, stir, type Context } from './activity';

const QUICK_MS = 1000;
/** A timeout that is further away is nothing that a step waits for. */
const SLOW_MS = 10_000;
/** A longer chain of timeouts, or of frames, is taken to go on for ever. */
const LONGEST_CHAIN = { timers: 3, frames: 20 };
const BODY_READERS = ['arrayBuffer', 'blob', 'formData', 'json', 'text'] as const;
const TICK: Context = { cause: 'tick', ...LONGEST_CHAIN };

/** The context in which work that is scheduled now will go on. */
function continuation(cause: 'timer' | 'request', more: Partial<typeof LONGEST_CHAIN> = {}): Context {
  const now = contextNow() ?? { cause, timers: 0, frames: 0 };
  const timers = now.timers + (more.timers ?? 0);
  const frames = more.frames ? now.frames + more.frames : 0;
  if (now.cause === 'tick' || timers > LONGEST_CHAIN.timers || frames > LONGEST_CHAIN.frames) return TICK;
  return { ...now, cause: now.cause === 'hover' || now.cause === 'late' ? now.cause : cause, timers, frames };
}

function trackTimers(): void {
  const { setTimeout, setInterval, clearTimeout } = window;
  const ends = new Map<unknown, () => void>();
  const end = (id: unknown): void => {
    ends.get(id)?.();
    ends.delete(id);
  };

  const timeout = (handler: TimerHandler, delay?: number, ...args: unknown[]): number => {
    if (typeof handler !== 'function') return setTimeout(handler, delay);
    const delayMs = Number(delay) || 0;
    let context = continuation('timer', { timers: 1 });
    const id = setTimeout(() => {
      end(id);
      inContext(context, () => void Reflect.apply(handler, window, args));
    }, delay);
    if (context.cause === 'tick') ends.set(id, beginWork('repeating', 'has a timer that repeats'));
    else if (delayMs <= QUICK_MS) ends.set(id, beginWork('quick', 'has a timer'));
    else {
      if (context.cause !== 'hover')
        context = { ...context, cause: 'late', since: context.since ?? performance.now() };
      if (delayMs <= SLOW_MS) ends.set(id, beginWork('slow', `has a timer of ${delayMs} ms`, delayMs));
    }
    return id;
  };

  const interval = (handler: TimerHandler, delay?: number, ...args: unknown[]): number => {
    if (typeof handler !== 'function') return setInterval(handler, delay);
    const id = setInterval(() => inContext(TICK, () => void Reflect.apply(handler, window, args)), delay);
    if (!(Number(delay) > SLOW_MS)) ends.set(id, beginWork('repeating', 'has a timer that repeats'));
    return id;
  };

  const clear = (id?: number): void => {
    if (ends.has(id)) stir();
    end(id);
    clearTimeout(id);
  };
  Object.assign(window, {
    setTimeout: timeout,
    setInterval: interval,
    clearTimeout: clear,
    clearInterval: clear,
  });
}

function trackFrames(): void {
  const { requestAnimationFrame, cancelAnimationFrame } = window;
  const ends = new Map<number, () => void>();
  const end = (id: number): void => {
    ends.get(id)?.();
    ends.delete(id);
  };
  window.requestAnimationFrame = (callback) => {
    const context = continuation('timer', { frames: 1 });
    const id = requestAnimationFrame((time) => {
      end(id);
      inContext(context, () => callback(time));
    });
    if (context.cause === 'tick') ends.set(id, beginWork('repeating', 'draws frame after frame'));
    return id;
  };
  window.cancelAnimationFrame = (id) => {
    end(id);
    cancelAnimationFrame(id);
  };
}

/** Returns the function to call when the answer has come. */
function beginRequest(url: string): () => void {
  const context = continuation('request');
  const end = beginWork(
    context.cause === 'tick' ? 'repeating' : 'quick',
    `waits for ${url.split('?')[0]?.slice(0, 200)}`,
  );
  return () => {
    end();
    enter(context);
  };
}

function trackRequests(): void {
  const { fetch } = window;
  window.fetch = (input, options) => {
    const end = beginRequest(input instanceof Request ? input.url : String(input));
    return fetch(input, options).finally(end);
  };
  for (const name of BODY_READERS) {
    const read = Response.prototype[name] as (this: Response) => Promise<never>;
    Response.prototype[name] = function (this: Response) {
      return read.call(this).finally(beginRequest(this.url));
    };
  }
  const { send } = XMLHttpRequest.prototype;
  XMLHttpRequest.prototype.send = function (this: XMLHttpRequest, body) {
    const end = beginRequest('a request');
    this.addEventListener('loadend', end, { once: true });
    send.call(this, body);
  };
}

export function trackWork(): void {
  trackTimers();
  trackFrames();
  trackRequests();
}
