import { AsyncLocalStorage } from 'node:async_hooks';
import { messageOf, StoryscopeError } from '../protocol/errors.js';
import type { HostMessage } from '../protocol/methods.js';
import { UnknownMethodError } from '../protocol/peer.js';
import type { AddResult, Intent, Parameter } from '../protocol/values.js';
import { openConnection, type Connection } from './connection.js';

export interface ReceivedIntent extends Intent {
  parameters: Record<string, Parameter>;
}

export interface ModuleHandlers {
  /** Gets the first intent and every later one. What it returns, or throws, goes back to the sender. */
  onIntent(intent: ReceivedIntent, module: ModuleContext): unknown;
  /** The module is about to be stopped, and has one second. */
  onStop?(module: ModuleContext): unknown;
}

/** What a module can do in its story. */
export interface ModuleContext {
  /** Adds a child under `name`, or reuses the one of that name. Settles once it has handled the intent. */
  addModule(name: string, intent: Intent): Promise<AddResult>;
  stopModule(name: string): Promise<void>;
  removeModule(name: string): Promise<void>;
  /** Takes this module out of the story, which ends its process. */
  removeSelf(): void;
}

/** Connects this process to Storyscope as a module. The process ends when its instance does. */
export function startModule(handlers: ModuleHandlers): ModuleContext {
  const handling = new AsyncLocalStorage<number | undefined>();
  let stopping: Promise<void> | undefined;

  const stop = (): Promise<void> =>
    (stopping ??= (async () => {
      try {
        await handlers.onStop?.(module);
      } catch (error) {
        console.error(error);
      }
      // A turn later, so that answers given meanwhile are sent.
      setImmediate(() => process.exit());
    })());

  const receive = async (method: string, params: unknown): Promise<unknown> => {
    if (method === 'stop') return stop();
    if (method !== 'handleIntent') throw new UnknownMethodError(`This module has no method "${method}".`);
    const { intent, seq } = params as HostMessage<'handleIntent'>;
    try {
      return await handling.run(seq, () => handlers.onIntent({ parameters: {}, ...intent }, module));
    } catch (error) {
      console.error(error);
      throw new StoryscopeError('HANDLER_REJECTED', messageOf(error));
    }
  };

  const connected = connectAsLaunched(receive);
  connected.then(
    ({ closed }) => closed.then(stop),
    (error: unknown) => {
      console.error(`storyscope/sdk: ${messageOf(error)}`);
      process.exit(1);
    },
  );

  const module: ModuleContext = {
    addModule: async (name, intent) =>
      (await connected).call('story.addModule', { name, intent, cause: handling.getStore() }),
    stopModule: async (name) => void (await (await connected).call('story.stopModule', { path: [name] })),
    removeModule: async (name) => void (await (await connected).call('story.removeModule', { path: [name] })),
    removeSelf: () =>
      setImmediate(
        () =>
          void connected.then(({ call }) => call('story.removeModule', { path: [] })).catch(() => undefined),
      ),
  };
  return module;
}

async function connectAsLaunched(receive: (method: string, params: unknown) => unknown): Promise<Connection> {
  const { STORYSCOPE_URL: url, STORYSCOPE_TOKEN: token } = process.env;
  if (!url || !token)
    throw new StoryscopeError(
      'BUS_UNAVAILABLE',
      'STORYSCOPE_URL and STORYSCOPE_TOKEN are not set: let Storyscope launch this module.',
    );
  return openConnection({ url, token }, ['stop', 'cause'], receive);
}
