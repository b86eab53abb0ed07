// Follows what a page has still to do, and what has made it do what it does now.
import type { PageWork } from '@protocol';

/** `late` is a timeout of over a second, and `tick` a timer that repeats. */
export type Cause = 'person' | 'hover' | 'scroll' | 'module' | 'request' | 'timer' | 'late' | 'tick';

export interface Context {
  cause: Cause;
  /** How many timeouts in a row, and how many frames in a row, have led here. */
  timers: number;
  frames: number;
  /** For `late`: when the timeout was set. */
  since?: number;
}

interface Pending {
  pace: keyof PageWork;
  reason: string;
  isOfHover: boolean;
  since: number;
  /** For a timeout. */
  due?: number;
}

/** Work that a callback has only scheduled, as React does, still counts as the callback's for this long. */
const CONTEXT_MS = 30;
/** Quick work that takes longer, such as a long poll, is no longer waited for before each step. */
const LONGEST_WAIT_MS = 2000;
/** The wait for a page that did not rest the last time. */
const RESTLESS_WAIT_MS = 250;
/** A frame that is hidden is not drawn. */
const FRAME_MS = 60;
const QUICK_ANIMATION_MS = 1000;
const COSMETIC = /color|shadow|outline|filter|background|border|fill|stroke|decoration/;

/** The bridge's own timers are no work of the page's. */
export const ownTimeout = window.setTimeout.bind(window);
const ownFrame = window.requestAnimationFrame.bind(window);

const pending = new Set<Pending>();
const listeners = new Set<(cause: Cause | undefined) => void>();
let latest: { context: Context; at: number } | undefined;
let hasStirred = true;
let isRestless = false;

export function contextNow(): Context | undefined {
  return latest && performance.now() - latest.at < CONTEXT_MS ? latest.context : undefined;
}

/** Tells the listeners that the page may have changed. */
export function stir(cause?: Cause): void {
  hasStirred = true;
  for (const listener of listeners) listener(cause);
}

export function onStir(listener: (cause: Cause | undefined) => void): void {
  listeners.add(listener);
}

/** What the page does from now on has this cause. */
export function enter(cause: Cause | Context): void {
  const context = typeof cause === 'string' ? { cause, timers: 0, frames: 0 } : cause;
  latest = { context, at: performance.now() };
  stir(context.cause);
}

/** Also for what `work` schedules, however long it has taken. */
export function inContext<T>(cause: Cause | Context, work: () => T): T {
  enter(cause);
  try {
    return work();
  } finally {
    if (latest) latest.at = performance.now();
  }
}

/** Returns the function that ends it. */
export function beginWork(pace: keyof PageWork, reason: string, delayMs?: number): () => void {
  const since = performance.now();
  const due = delayMs === undefined ? undefined : since + delayMs;
  const work = { pace, reason, since, due, isOfHover: contextNow()?.cause === 'hover' };
  pending.add(work);
  return () => void pending.delete(work);
}

function animationWork(): PageWork {
  const work: PageWork = {};
  for (const animation of document.getAnimations()) {
    const { endTime = Infinity } = animation.effect?.getComputedTiming() ?? {};
    const isCosmetic = animation instanceof CSSTransition && COSMETIC.test(animation.transitionProperty);
    if (animation.playState !== 'running' || !Number.isFinite(endTime) || isCosmetic) continue;
    work[Number(endTime) <= QUICK_ANIMATION_MS ? 'quick' : 'slow'] = 'is animating';
  }
  return work;
}

function strictWork(ignoresHover: boolean): PageWork {
  const work = animationWork();
  const now = performance.now();
  for (const { pace, reason, since, isOfHover } of pending)
    if (!(ignoresHover && isOfHover))
      work[pace === 'quick' && now - since > LONGEST_WAIT_MS ? 'slow' : pace] = reason;
  return work;
}

/** A person moves the pointer all the time, so whoever records ignores the work that comes of that. */
export function workInHand(ignoresHover = false): PageWork {
  const { quick, ...rest } = strictWork(ignoresHover);
  return isRestless ? { repeating: quick, ...rest } : { quick, ...rest };
}

/** In how long the last of the longer timeouts is due, if there is one. */
export function lastDueMs(): number | undefined {
  const dues = [...pending].flatMap(({ pace, due, isOfHover }) =>
    pace === 'slow' && due && !isOfHover ? due : [],
  );
  return dues.length > 0 ? Math.max(0, Math.round(Math.max(...dues) - performance.now())) : undefined;
}

function nextFrame(): Promise<unknown> {
  return new Promise((resolve) => {
    ownFrame(resolve);
    ownTimeout(resolve, FRAME_MS);
  });
}

/** Resolves after two frames with no quick work. A page that never rests only makes it wait a while. */
export async function rest(ignoresHover = false): Promise<void> {
  if (!hasStirred && !strictWork(ignoresHover).quick) return;
  const end = performance.now() + (isRestless ? RESTLESS_WAIT_MS : LONGEST_WAIT_MS + 2 * FRAME_MS);
  let quietFrames = 0;
  while (quietFrames < 2) {
    await nextFrame();
    quietFrames = strictWork(ignoresHover).quick ? 0 : quietFrames + 1;
    if (quietFrames === 0 && performance.now() > end) break;
  }
  isRestless = quietFrames < 2;
  hasStirred = false;
}
