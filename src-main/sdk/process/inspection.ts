// Node's inspector, opened in a module that is already running.
import inspector from 'node:inspector';
import { invalidMod } from '../../protocol/errors.js';
import { HANDLERS_KEY } from '../../protocol/handlers-key.js';
import type { ModuleOptions } from '../api/module-options.js';

/** `handling` gives the event that is being handled, so that a breakpoint can be for one delivery. */
export function offerInspection(options: ModuleOptions, handling: () => number | undefined): void {
  Object.defineProperty(globalThis, Symbol.for(HANDLERS_KEY), {
    value: { options, handling },
    configurable: true,
  });
  // Otherwise Node waits at exit for the debugger to disconnect, and the module's senders wait too.
  process.once('exit', () => inspector.url() !== undefined && inspector.close());
}

/** Opens the inspector unless it is open already, and returns its address. */
export function openInspector(port: number): string {
  for (const wanted of [port, 0]) if (inspector.url() === undefined) inspector.open(wanted, '127.0.0.1');
  const address = inspector.url();
  if (address !== undefined) return address;
  throw invalidMod("Node's inspector did not open.");
}
