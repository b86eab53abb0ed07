// Keeps a check from hanging the host. Only V8's watchdog can interrupt a regular expression, but starting
// it costs more than most checks do. So a check first runs without it, and starts over with it as soon
// as it meets work that is not known to be short.
import { createContext, Script, type Context } from 'node:vm';
import { isObject } from '../protocol/values.js';

/** In steps of a regular expression, of which a millisecond has some hundred thousand. */
const UNWATCHED_WORK = 1_000_000;
/** What one visit to a part of a value counts as. */
export const VISIT = 500;

const NEEDS_WATCHDOG = new Error('This needs the watchdog.');
let allowance = Infinity;
let watchdog: { script: Script; context: Context } | undefined;

/** Call before work of about this size. */
export function spend(work: number): void {
  if (allowance === Infinity) return;
  allowance -= work;
  if (allowance < 0) throw NEEDS_WATCHDOG;
}

/** Gives what `check` does, or undefined if that takes longer than `milliseconds` says. It may be run twice. */
export function withinTime<T>(milliseconds: () => number, check: () => T): T | undefined {
  allowance = UNWATCHED_WORK;
  try {
    return check();
  } catch (error) {
    if (error !== NEEDS_WATCHDOG) throw error;
  } finally {
    allowance = Infinity;
  }
  watchdog ??= { script: new Script('check()'), context: createContext({}) };
  const { script, context } = watchdog;
  context.check = check;
  try {
    return script.runInContext(context, { timeout: milliseconds() }) as T;
  } catch (error) {
    // It is made in the script's own context, and so is no instance of our Error.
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
