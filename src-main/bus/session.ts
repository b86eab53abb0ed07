import { didYouMean } from '../common/nearest.js';
import { validate } from '../common/validate.js';
import { quote } from '../common/words.js';
import { ConnectionClosedError, StoryscopeError, type Failure } from '../protocol/errors.js';
import { methods, type MethodName, type Params, type Result } from '../protocol/methods.js';
import { Peer, UnknownMethodError } from '../protocol/peer.js';
import { PROTOCOL_VERSION } from '../protocol/values.js';
import type { Caller, Tokens } from './tokens.js';

/** Whatever carries a session's frames: a WebSocket, or the window's IPC. */
export interface Transport {
  send(frame: string): void;
  close(): void;
}

export type CallableMethod = Exclude<MethodName, 'hello'>;

export interface Bus {
  workspace: string;
  tokens: Tokens;
  dispatch<M extends CallableMethod>(
    method: M,
    params: Params<M>,
    caller: Caller,
    session: Session,
  ): Promise<Result<M>>;
  /** A module sent something that was refused before it reached a method. */
  refused(caller: Caller, method: string, error: unknown): void;
}

/** One client's conversation with the host. Every call is checked here, once, and nowhere after. */
export class Session {
  /** Settles when the connection ends, with the cause if the host knows it. */
  readonly closed: Promise<Failure | undefined>;
  readonly peer: Peer;
  private markClosed!: (cause: Failure | undefined) => void;
  private caller: Caller | undefined;

  constructor(
    private readonly bus: Bus,
    private readonly transport: Transport,
  ) {
    this.closed = new Promise((resolve) => (this.markClosed = resolve));
    this.peer = new Peer({
      send: (frame) => transport.send(frame),
      handle: (method, params, afterReply) =>
        method === 'hello' ? this.hello(params, afterReply) : this.call(method, params),
      limitNesting: true,
    });
  }

  /** The transport has closed. */
  end(cause?: Failure): void {
    this.peer.close(new ConnectionClosedError('The connection closed.'));
    this.markClosed(cause);
  }

  private hello(given: unknown, afterReply: (work: () => void) => void): Result<'hello'> {
    if (this.caller) throw new StoryscopeError('INVALID_COMMAND', 'This connection has already said hello.');
    const { token, features } = validate(methods.hello.params, given ?? {});
    let caller: Caller;
    try {
      caller = this.caller = this.bus.tokens.redeem(token);
    } catch (error) {
      afterReply(() => this.transport.close());
      throw error;
    }
    if (caller.role === 'console')
      return { role: 'console', protocol: PROTOCOL_VERSION, workspace: this.bus.workspace };
    const { peer } = this;
    const channel = {
      features: new Set(features),
      request: peer.request.bind(peer),
      notify: peer.notify.bind(peer),
    };
    afterReply(() => caller.grant.connect(channel, this.closed));
    const { story, path, url } = caller.grant.placement;
    return { role: 'module', protocol: PROTOCOL_VERSION, story, path, url };
  }

  private call(name: string, given: unknown): Promise<unknown> {
    const { caller } = this;
    if (!caller) throw new StoryscopeError('UNAUTHORIZED', 'Say "hello" with a token first.');
    try {
      if (!Object.hasOwn(methods, name))
        throw new UnknownMethodError(
          `There is no method ${quote(name)}.${didYouMean(name, Object.keys(methods))}`,
        );
      const method = name as CallableMethod;
      const { access, params } = methods[method];
      if (access !== 'any' && access !== caller.role)
        throw new StoryscopeError('UNAUTHORIZED', `A ${caller.role}'s token cannot call "${method}".`);
      return this.bus.dispatch(method, validate<Params<CallableMethod>>(params, given ?? {}), caller, this);
    } catch (error) {
      this.bus.refused(caller, name, error);
      throw error;
    }
  }
}
