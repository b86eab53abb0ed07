import type { Intent, Parameter, Tap } from '../../protocol/values.js';
import type { ModuleContext } from './context.js';
import type { JsonObjectInput } from './inputs.js';
import type { Redelivered } from './redelivered.js';

export interface ReceivedIntent extends Intent, Redelivered {
  parameters: Record<string, Parameter>;
}

export interface ModuleOptions {
  /** Gets the first intent and every later one. What it returns, or throws, goes back to the sender. */
  onIntent(intent: ReceivedIntent, module: ModuleContext): unknown;
  /** Someone used a button, list or input of the module's view, or its page tapped. For that, take a `PageTap`. */
  onTap?(tap: Tap, module: ModuleContext): unknown;
  /** The process is about to be ended, and has one second. An attached process is never ended. */
  onStop?(module: ModuleContext): unknown;
  /** When started by hand: which module this is, if the path of its program does not tell. */
  name?: string;
  /** When started by hand: a manifest that is not on disk, indexed under `name` while connected. */
  manifest?: JsonObjectInput;
}
