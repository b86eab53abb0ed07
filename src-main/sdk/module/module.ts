import { AsyncLocalStorage } from 'node:async_hooks';
import type { BusAddress } from '../../protocol/bus-file.js';
import { messageOf, StoryscopeError } from '../../protocol/errors.js';
import type { Call } from '../../protocol/methods/index.js';
import { UnknownMethodError } from '../../protocol/rpc/peer.js';
import type { Attachment } from '../../protocol/schemas/debugging.js';
import type { HostMessage } from '../../protocol/schemas/host-messages.js';
import type { JsonObject } from '../../protocol/values.js';
import { createContext, type ModuleContext } from '../api/context.js';
import type { IfDeclared } from '../api/declared.js';
import type { ModuleOptions } from '../api/module-options.js';
import type { StartAny, StartNamed, UntypedStart } from '../api/typed-module.js';
import { writeOutputAtOnce } from '../process/blocking-output.js';
import { endStartUp } from '../process/background-timers.js';
import { whetherIdle } from '../process/idleness.js';
import { offerInspection, openInspector } from '../process/inspection.js';
import { say } from '../process/say.js';
import { describeThrown, reportOfThrown, stackOfThrown } from '../process/thrown.js';
import { withCallSites } from '../transport/call-sites.js';
import { openConnection, type Connection } from '../transport/connection.js';
import { jsonLosses } from '../transport/json-losses.js';
import { stayAttached } from './attach.js';
import { InstanceBinding } from './instance-binding.js';

/** Makes this process a module: the one that Storyscope launched or, started by hand, one that attaches. */
export const startModule: IfDeclared<StartAny, UntypedStart> = start;

/** Tells the compiler which module this is, or which ones share this code. Its `start` is `startModule`. */
export const moduleNamed: IfDeclared<StartNamed, (...names: string[]) => { start: UntypedStart }> = (
  ...names: string[]
) => ({
  start: (options: ModuleOptions) => start(options, names),
});

/** Plain JavaScript has no compiler to notice a misspelt handler. */
function withOnIntent(options: ModuleOptions): ModuleOptions {
  if (typeof options.onIntent === 'function') return options;
  throw new TypeError(
    `startModule needs a function named onIntent, and was given {${Object.keys(options).join(', ')}}.`,
  );
}

/** Warns of code that was copied from another module with its name, and so is type-checked as that module. */
function checkNames(names: string[], url: string): void {
  const wordsOf = (text: string): string[] => text.normalize().split(/[/#._]/);
  const isOwn = (name: string): boolean => wordsOf(String(name)).every((word) => wordsOf(url).includes(word));
  if (names.length > 0 && !names.some(isOwn))
    say(
      `this code says moduleNamed(${JSON.stringify(names).slice(1, -1)}), but it runs as ${url}, so its types are another module's.`,
    );
}

function start(options: ModuleOptions, names: string[] = []): ModuleContext {
  writeOutputAtOnce();
  const handling = new AsyncLocalStorage<number | undefined>();
  const binding = new InstanceBinding();
  const module = createContext({
    call: withCallSites(binding.call),
    cause: () => handling.getStore(),
    watch: (begin, listener) => binding.watch(begin, listener),
  });
  offerInspection(options, () => handling.getStore());
  let stopping: Promise<void> | undefined;

  const run = async (seq: number | undefined, handler: () => unknown, isAnswer = false): Promise<unknown> => {
    try {
      const result = await handling.run(seq, handler);
      if (isAnswer) jsonLosses(result, ['result']).forEach(say);
      return result;
    } catch (error) {
      console.error(reportOfThrown(error));
      throw new StoryscopeError('HANDLER_REJECTED', describeThrown(error), { stack: stackOfThrown(error) });
    }
  };

  // Exit in the next turn of the event loop, so that pending results are sent first.
  const exit = (): void => void setImmediate(() => process.exit());
  const stop = (): Promise<void> => {
    stopping ??= run(undefined, () => options.onStop?.(module)).then(exit, exit);
    return stopping;
  };

  const receive = (method: string, params: unknown, call: Call, isWaiting: () => boolean): unknown => {
    switch (method) {
      case 'handleIntent': {
        endStartUp();
        const { intent, seq, redelivered } = params as HostMessage<'handleIntent'>;
        // Not enumerable, since the host refuses an intent that is sent on with a key that it does not know.
        const received = Object.defineProperty({ parameters: {}, ...intent }, 'redelivered', {
          value: redelivered,
        });
        return run(seq, () => withOnIntent(options).onIntent(received, module), true);
      }
      case 'handleTap': {
        const { seq, ...tap } = params as HostMessage<'handleTap'>;
        return run(seq, () => options.onTap?.(tap, module), true);
      }
      case 'watched': {
        const { watch, value, seq } = params as HostMessage<'watched'>;
        return run(seq, () => binding.notify(watch, value)).catch(({ message, data }: StoryscopeError) =>
          call('watch.threw', { message, stack: data.stack, cause: seq }),
        );
      }
      case 'inspect':
        return openInspector((params as HostMessage<'inspect'>).port);
      case 'idle':
        return whetherIdle(isWaiting, (params as HostMessage<'idle'>).ignoreBackground);
      case 'seated':
        process.env.STORYSCOPE_DATA = (params as HostMessage<'seated'>).data;
        return binding.bind(call);
      case 'unseated':
        return binding.unbind();
      case 'superseded':
        say('a newer process has attached as this module, so this one ends.');
        return stop();
      case 'stop':
        return stop();
      default:
        throw new UnknownMethodError(`This module has no method "${method}".`);
    }
  };

  const open = (address: BusAddress, attach?: Attachment): Promise<Connection> =>
    openConnection(address, { features: ['stop', 'cause', 'inspect', 'idle'], attach }, receive);
  const connectToHost = async (): Promise<void> => {
    const {
      STORYSCOPE_URL: url,
      STORYSCOPE_TOKEN: token,
      STORYSCOPE_MODULE: name = options.name,
    } = process.env;
    if (!url || !token) {
      const attachment = {
        module: name,
        entry: process.argv[1],
        manifest: options.manifest as JsonObject | undefined,
        pid: process.pid,
      };
      return stayAttached(
        attachment,
        (address) => open(address, attachment),
        () => binding.unbind(),
      );
    }
    const { call, closed, identity } = await open({ url, token });
    if (identity.role === 'module') checkNames(names, identity.url);
    binding.bind(call);
    await closed;
    // The host has gone and cannot kill this process, so exit even if `onStop` hangs.
    setTimeout(() => process.exit(), 1000);
    await stop();
  };
  connectToHost().catch((error: unknown) => {
    say(messageOf(error));
    process.exit(1);
  });
  return module;
}
