import { deferred } from '../common/deferred.js';
import { Emitter } from '../common/emitter.js';
import { didYouMean } from '../common/text/nearest.js';
import { quote } from '../common/text/words.js';
import { validate } from '../common/validate.js';
import {
  ConnectionClosedError,
  invalidCommand,
  limitExceeded,
  unauthorized,
  type Failure,
} from '../protocol/errors.js';
import { methods, type MethodName, type Params, type Result } from '../protocol/methods/index.js';
import { batching } from '../protocol/rpc/batching.js';
import { Peer, UnknownMethodError } from '../protocol/rpc/peer.js';
import type { Attachment } from '../protocol/schemas/debugging.js';
import { PROTOCOL_VERSION, type Json } from '../protocol/values.js';
import { CallScheduler, type Flow } from './call-scheduler.js';
import { guardFrames } from './frame-guard.js';
import type { Caller, Grant, Tokens } from './tokens.js';

/** Whatever carries a session's frames: a WebSocket, or the window's IPC. */
export interface SessionTransport {
  send(frame: string): void;
  close(): void;
  flow?: Flow;
}

export type CallableMethod = Exclude<MethodName, 'hello'>;

export interface Attached {
  grant: Grant;
  urls: string[];
  warnings: string[];
}

export interface Bus {
  workspace: string;
  tokens: Tokens;
  /** A promise to await if the host is not ready for this call. The params have not been validated yet. */
  readyFor(method: string, params: unknown): Promise<void> | undefined;
  attach(attachment: Attachment): Attached;
  dispatch<M extends CallableMethod>(
    method: M,
    params: Params<M>,
    caller: Caller,
    session: Session,
  ): Promise<Result<M>>;
  /** A module sent something that was refused before it reached a method. */
  refused(caller: Caller, method: string, error: unknown): void;
}

/** One client's connection to the host. Every call is validated here, and nowhere else. */
export class Session {
  private readonly closing = deferred<Failure | undefined>();
  /** Settles when the connection ends, with the cause if the host knows it. */
  readonly closed = this.closing.promise;
  readonly peer: Peer;
  readonly responsiveness = new Emitter<boolean>();
  /** What the client listed in its `hello`. */
  features: ReadonlySet<string> = new Set();
  private caller: Caller | undefined;
  private readonly scheduler: CallScheduler;
  private send = (frame: string): void => this.transport.send(frame);

  constructor(
    private readonly bus: Bus,
    private readonly transport: SessionTransport,
  ) {
    this.scheduler = new CallScheduler(transport.flow);
    this.peer = new Peer({
      send: (frame) => this.send(frame),
      handle: (method, params, afterReply) => {
        const ready = bus.readyFor(method, params);
        if (ready) this.scheduler.holdUntil(ready);
        return this.scheduler.run(() =>
          method === 'hello' ? this.hello(params, afterReply) : this.call(method, params),
        );
      },
      guard: guardFrames((what, error) => this.caller && bus.refused(this.caller, what, error)),
    });
  }

  /** Call when the transport has closed. */
  end(cause?: Failure): void {
    this.peer.close(new ConnectionClosedError('The connection closed.'));
    this.scheduler.close();
    this.closing.resolve(cause);
  }

  /** Lets code within the host make a call, with the same checks as for a console. */
  async callAsConsole<M extends MethodName>(method: M, params: Params<M>): Promise<Result<M>> {
    this.caller ??= { role: 'console' };
    return ((await this.call(method, params)) ?? null) as Result<M>;
  }

  private hello(given: unknown, afterReply: (work: () => void) => void): Result<'hello'> {
    if (this.caller) throw invalidCommand('This connection has already said hello.');
    const { token, features, attach } = validate(methods.hello.params, given ?? {});
    const protocol = PROTOCOL_VERSION;
    let caller: Caller;
    try {
      caller = this.bus.tokens.redeem(token);
    } catch (error) {
      afterReply(() => this.transport.close());
      throw error;
    }
    const attached = attach && caller.role === 'console' ? this.bus.attach(attach) : undefined;
    const grant = attached?.grant ?? (caller.role === 'module' ? caller.grant : undefined);
    this.caller = grant ? { role: 'module', grant } : caller;
    this.features = new Set(features);
    if (this.features.has('batch')) {
      this.peer.acceptsBatches = true;
      this.send = batching(this.send, process.nextTick);
    }
    if (!grant) return { role: 'console', protocol, workspace: this.bus.workspace };

    const { peer, responsiveness } = this;
    const channel = {
      features: this.features,
      request: this.request.bind(this),
      notify: peer.notify.bind(peer),
      onResponsiveness: responsiveness.subscribe.bind(responsiveness),
    };
    afterReply(() => grant.connect(channel, this.closed));
    if (!grant.placement)
      return { role: 'attached', protocol, urls: attached?.urls ?? [], warnings: attached?.warnings ?? [] };
    const { story, path, url } = grant.placement;
    return { role: 'module', protocol, story, path, url };
  }

  private request(method: string, params: object): Promise<Json> {
    if (!this.transport.flow?.congested()) return this.peer.request(method, params);
    return Promise.reject(
      limitExceeded('It is not reading from the bus, and the limit of 32 MiB is waiting for it already.'),
    );
  }

  private call(name: string, given: unknown): Promise<unknown> {
    const { caller } = this;
    if (!caller) throw unauthorized('Say "hello" with a token first.');
    try {
      if (!Object.hasOwn(methods, name))
        throw new UnknownMethodError(
          `There is no method ${quote(name)}.${didYouMean(name, Object.keys(methods))}`,
        );
      const method = name as CallableMethod;
      const { access, params } = methods[method];
      if (access !== 'any' && access !== caller.role)
        throw unauthorized(`A ${caller.role}'s token cannot call "${method}".`);
      return this.bus.dispatch(method, validate<Params<CallableMethod>>(params, given ?? {}), caller, this);
    } catch (error) {
      this.bus.refused(caller, name, error);
      throw error;
    }
  }
}
