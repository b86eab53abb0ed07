// What a module's page imports, as `storyscope/page` or `/storyscope/page.js`. It uses nothing of Node.
import type { PageBridge, Theme } from '../protocol/page-bridge.js';
import type { Json } from '../protocol/values.js';
import type { JsonInput } from './api/inputs.js';

export type { Json, Theme };

/** Undefined where the page was opened by itself, and not on the Stage. */
const bridge = Reflect.get(globalThis, Symbol.for('storyscope.page')) as PageBridge | undefined;

/** Calls the listener with the block's `data` now, and after each `show`. Returns a function that stops it. */
export function onData<Data = Json>(listener: (data: Data) => void): () => void {
  return bridge?.onData(listener as (data: Json) => void) ?? (() => undefined);
}

/** Calls the listener with the console's theme now, and after each change. `<html>` has it as `data-theme` too. */
export function onTheme(listener: (theme: Theme) => void): () => void {
  return bridge?.onTheme(listener) ?? (() => undefined);
}

/** Reaches the module's `onTap` as `{id, value}`, and resolves to its result. A failure has a `status`. */
export function tap<Result = Json>(id: string, value?: JsonInput): Promise<Result> {
  return (bridge?.tap(id, value) ??
    Promise.reject(
      new Error("This page is not on Storyscope's Stage, so it cannot tap."),
    )) as Promise<Result>;
}
