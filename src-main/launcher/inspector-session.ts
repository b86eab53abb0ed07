// The few calls that the host makes to Node's inspector. The debugging itself is done in DevTools or an IDE.
import { once } from 'node:events';
import WebSocket from 'ws';
import { Emitter } from '../common/emitter.js';
import { HANDLERS_KEY } from '../protocol/handlers-key.js';
import { invalidMod, messageOf } from '../protocol/errors.js';
import { timeoutSignal } from '../timing/clock.js';

const HANDSHAKE_MS = 5000;

interface Message {
  id?: number;
  method?: string;
  params?: { hitBreakpoints?: string[]; callFrames?: { callFrameId: string }[] };
  result?: {
    result?: { objectId?: string; value?: unknown };
    breakpointId?: string;
    internalProperties?: { name: string; value?: { objectId?: string } }[];
  };
  error?: { message: string };
}

class InspectorSession {
  readonly messages = new Emitter<Message>();
  readonly closed: Promise<void>;
  private nextId = 1;

  private constructor(private readonly socket: WebSocket) {
    this.closed = new Promise((resolve) => socket.once('close', () => resolve()));
    // Every error is followed by `close`.
    socket.on('error', () => undefined);
    socket.on('message', (data: Buffer) => {
      try {
        this.messages.emit(JSON.parse(data.toString()) as Message);
      } catch {
        this.close();
      }
    });
  }

  static async open(address: string): Promise<InspectorSession> {
    const session = new InspectorSession(new WebSocket(address));
    await once(session.socket, 'open', { signal: timeoutSignal(HANDSHAKE_MS) }).catch((error: unknown) => {
      session.socket.terminate();
      throw invalidMod(`The inspector at ${address} does not answer: ${messageOf(error)}.`);
    });
    return session;
  }

  /** Resolves to the response, or to an error response if the inspector closes first. */
  send(method: string, params: object = {}): Promise<Message> {
    const id = this.nextId++;
    this.socket.send(JSON.stringify({ id, method, params }));
    return new Promise((resolve) => {
      this.messages.subscribe((message) => message.id === id && resolve(message));
      void this.closed.then(() => resolve({ error: { message: 'its inspector closed' } }));
    });
  }

  close(): void {
    this.socket.close();
  }
}

/** Finds the original of a function made by `bind`, which has no source lines to pause on. */
async function unbound(session: InspectorSession, objectId: string | undefined): Promise<string | undefined> {
  const { result } = await session.send('Runtime.getProperties', { objectId, ownProperties: true });
  const target = result?.internalProperties?.find(({ name }) => name === '[[TargetFunction]]')?.value
    ?.objectId;
  return target === undefined ? objectId : unbound(session, target);
}

async function stackAt(session: InspectorSession, callFrameId: string | undefined): Promise<string> {
  const expression = 'new globalThis.Error().stack';
  const { result } = await session.send('Debugger.evaluateOnCallFrame', {
    callFrameId,
    expression,
    silent: true,
  });
  const stack = result?.result?.value;
  // The expression has a frame of its own.
  return typeof stack === 'string' ? stack.replace(/\n\s*at eval \(eval at .*/, '') : '';
}

export interface Pause {
  /** Settles when the handler is paused, with its stack as the process prints one, source maps applied. */
  reached: Promise<string>;
  /** Resolves when the handler resumes, or can no longer be paused. */
  over: Promise<void>;
  cancel(): void;
}

/**
 * Pauses the handler on its first line when it gets the delivery `seq`. The host's own session holds the
 * pause, so a debugger may attach before or after. The session closes when a debugger steps or resumes.
 */
export async function pauseHandler(
  address: string,
  handler: 'onIntent' | 'onTap',
  seq: number,
): Promise<Pause> {
  const session = await InspectorSession.open(address);
  const handlers = `globalThis[Symbol.for(${JSON.stringify(HANDLERS_KEY)})]`;
  await session.send('Debugger.enable');
  const found = await session.send('Runtime.evaluate', { expression: `${handlers}.options.${handler}` });
  const { result, error } = await session.send('Debugger.setBreakpointOnFunctionCall', {
    objectId: await unbound(session, found.result?.result?.objectId),
    condition: `${handlers}.handling() === ${seq}`,
  });
  const breakpoint = result?.breakpointId;
  if (breakpoint === undefined) {
    session.close();
    const why = found.result?.result?.objectId === undefined ? 'the module has none' : error?.message;
    throw invalidMod(`${handler} could not be paused: ${why}.`);
  }
  let isReached = false;
  const reached = new Promise<string>((resolve) =>
    session.messages.subscribe(({ method, params }) => {
      if (method === 'Debugger.paused' && params?.hitBreakpoints?.includes(breakpoint)) {
        isReached = true;
        // Remove the breakpoint now. Closing the session would remove it later, and so cancel a debugger's step.
        void session.send('Debugger.removeBreakpoint', { breakpointId: breakpoint });
        resolve(stackAt(session, params.callFrames?.[0]?.callFrameId));
      } else if (method === 'Debugger.resumed' && isReached) session.close();
    }),
  );
  return { reached, over: session.closed, cancel: () => session.close() };
}

/** Resumes a process that waits for a debugger, or is paused in one. */
export async function resumeProcess(address: string): Promise<void> {
  const session = await InspectorSession.open(address);
  for (const method of ['Runtime.runIfWaitingForDebugger', 'Debugger.enable', 'Debugger.resume'])
    await session.send(method);
  session.close();
  await session.closed;
}
