// Keeps a check from hanging the host. Only V8's watchdog can interrupt a regular expression, but starting
// it costs more than most checks do. So a check first runs without it, and starts over with it as soon
// as it meets work that is not known to be short.
import { createContext, Script, type Context } from 'node:vm';
import { isObject } from '../protocol/values.js';
import { processorTime } from '../timing/clock.js';

/** The work allowed without the watchdog, in steps of a regular expression. About 100,000 steps take 1 ms. */
const UNWATCHED_WORK = 1_000_000;

/** A check that was ended with less than this share of its time used is tried again. */
const FAIR_SHARE = 0.7;
const MOST_ATTEMPTS = 3;

const NEEDS_WATCHDOG = new Error('This needs the watchdog.');
/** What is left of the running check's budget. It can be a global because checks are synchronous. */
let allowance = Infinity;
let watchdog: { script: Script; context: Context } | undefined;

/** Call before doing about this much work. Throws to restart the check under the watchdog if the budget is spent. */
export function spend(work: number): void {
  if (allowance === Infinity) return;
  allowance -= work;
  if (allowance < 0) throw NEEDS_WATCHDOG;
}

/** Returns the result of `check`, or undefined if it runs out of time. `check` may be called again. */
export function withinTime<T>(milliseconds: () => number, check: () => T): T | undefined {
  allowance = UNWATCHED_WORK;
  try {
    return check();
  } catch (error) {
    if (error !== NEEDS_WATCHDOG) throw error;
  } finally {
    allowance = Infinity;
  }
  const allowedMs = milliseconds();
  let timeoutMs = allowedMs;
  for (let attempt = 1; ; attempt++) {
    const began = processorTime();
    const result = watched(timeoutMs, check);
    // The watchdog also counts the time that the machine sleeps, or gives to other processes.
    const share = (processorTime() - began) / allowedMs;
    if (result !== undefined || share >= FAIR_SHARE || attempt === MOST_ATTEMPTS) return result;
    timeoutMs = Math.ceil(timeoutMs / Math.max(share, 0.25));
  }
}

function watched<T>(timeout: number, check: () => T): T | undefined {
  watchdog ??= { script: new Script('check()'), context: createContext({}) };
  const { script, context } = watchdog;
  context.check = check;
  try {
    return script.runInContext(context, { timeout }) as T;
  } catch (error) {
    // The timeout error comes from the script's own context, so `instanceof Error` is false.
    if (isObject(error) && error.code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') return undefined;
    throw error;
  } finally {
    context.check = undefined;
  }
}

/** A generous bound on the steps that a pattern can take, for text of a given length. */
export function costOf(pattern: string): (length: number) => number {
  if (/\\[1-9k]/.test(pattern)) return () => Infinity;
  const shape = pattern.replace(/\\[pPu]\{[^}]*\}|\\.|\[(?:\\.|[^\]\\])*\]/gs, 'x');
  if (/\)[*+{]/.test(shape)) return () => Infinity;
  const count = (part: RegExp): number => shape.match(part)?.length ?? 0;
  const repeats = count(/[*+]|\{\d*,/g) + (shape.startsWith('^') && !shape.includes('|') ? 0 : 1);
  const choices = 2 ** count(/[?|]/g);
  const longest = Math.max(1, ...(shape.match(/(?<=\{)\d+/g) ?? []).slice(0, 100).map(Number));
  return (length) => choices * (length + 1) ** repeats * Math.min(length + 1, shape.length * longest);
}
