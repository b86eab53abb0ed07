import { failureOf, messageOf, STATUSES, StoryscopeError } from './errors.js';
import { MAX_BATCH, MAX_NESTING } from './limits.js';
import { nestsDeeperThan, pruneBelow } from './nesting.js';
import { isObject, type Json, type JsonObject } from './values.js';

const PARSE_ERROR = -32700;
const INVALID_REQUEST = -32600;
const METHOD_NOT_FOUND = -32601;
const INVALID_PARAMS = -32602;
const INTERNAL_ERROR = -32603;
const APPLICATION_ERROR = -32000;

/** A frame this short parses quickly, however it nests. */
const SAFE_TO_PARSE = 256 * 1024;

type Id = string | number | null;

export class UnknownMethodError extends StoryscopeError {
  constructor(message: string) {
    super('INVALID_COMMAND', message);
  }
}

export interface PeerOptions {
  /** Sends one text frame. If it throws, the call or reply it carried fails with that error. */
  send(frame: string): void;
  /** Answers a request or takes a notification. `afterReply` defers work until the reply is sent. */
  handle(method: string, params: unknown, afterReply: (work: () => void) => void): unknown;
  /** Refuse over-deep frames. The host does; its clients trust it. */
  limitNesting?: boolean;
}

interface PendingCall {
  resolve(result: Json): void;
  reject(error: StoryscopeError): void;
}

/** One end of a JSON-RPC 2.0 conversation, over anything that carries text frames. */
export class Peer {
  /** Whether a frame may be a list of messages. */
  acceptsBatches = false;
  private readonly pending = new Map<Id, PendingCall>();
  private nextId = 1;
  private closedWith: StoryscopeError | undefined;

  constructor(private readonly options: PeerOptions) {}

  request(method: string, params: unknown): Promise<Json> {
    return new Promise((resolve, reject) => {
      if (this.closedWith) throw this.closedWith;
      const id = this.nextId++;
      this.options.send(JSON.stringify({ jsonrpc: '2.0', id, method, params }));
      this.pending.set(id, { resolve, reject });
    });
  }

  notify(method: string, params: unknown): void {
    if (!this.closedWith) this.options.send(JSON.stringify({ jsonrpc: '2.0', method, params }));
  }

  /** Fails every unanswered call, and each later one, with `error`. */
  close(error: StoryscopeError): void {
    this.closedWith ??= error;
    for (const call of this.pending.values()) call.reject(error);
    this.pending.clear();
  }

  receive(frame: string): void {
    let message: unknown;
    try {
      message = JSON.parse(
        this.options.limitNesting && frame.length > SAFE_TO_PARSE
          ? pruneBelow(frame, MAX_NESTING + 2)
          : frame,
      );
    } catch (error) {
      this.refuse(null, `The frame is not JSON: ${messageOf(error)}`, PARSE_ERROR);
      return;
    }
    const checkNesting = this.options.limitNesting === true && frame.length > 2 * MAX_NESTING;
    if (!this.acceptsBatches || !Array.isArray(message) || message.length === 0)
      this.take(message, checkNesting);
    else if (message.length > MAX_BATCH)
      this.sendError(
        null,
        new StoryscopeError('LIMIT_EXCEEDED', `A batch is limited to ${MAX_BATCH} messages.`),
      );
    else for (const one of message) this.take(one, checkNesting);
  }

  /** Tells the other end that what it sent was no JSON-RPC message. */
  refuse(id: Id, message: string, code = INVALID_REQUEST): void {
    this.sendError(id, new StoryscopeError('INVALID_COMMAND', message), code);
  }

  private take(message: unknown, checkNesting: boolean): void {
    if (!isObject(message)) {
      const batch = Array.isArray(message) ? ' A list of them needs the feature "batch" in hello.' : '';
      this.refuse(null, `A frame holds one JSON-RPC 2.0 object.${batch}`);
      return;
    }
    const id = typeof message.id === 'string' || typeof message.id === 'number' ? message.id : null;
    const tooDeep =
      checkNesting && nestsDeeperThan(message, MAX_NESTING)
        ? new StoryscopeError('LIMIT_EXCEEDED', `JSON nesting is limited to ${MAX_NESTING} levels.`)
        : undefined;

    if (message.method === undefined && this.settle(id, message, tooDeep)) return;
    if (message.jsonrpc !== '2.0') this.refuse(id, 'A message needs "jsonrpc": "2.0".');
    else if (typeof message.method !== 'string') this.refuse(id, 'A request needs a "method", as a string.');
    else if (id === null && message.id != null) this.refuse(null, 'An "id" is a string or a number.');
    else if (!tooDeep) void this.answer('id' in message ? id : undefined, message.method, message.params);
    // A notification gets no answer, not even an error.
    else if ('id' in message) this.sendError(id, tooDeep);
  }

  /** Whether the message was a response. One to no known call is dropped: answering it could loop. */
  private settle(id: Id, message: Record<string, unknown>, refusal: StoryscopeError | undefined): boolean {
    const call = this.pending.get(id);
    if (!call) return 'result' in message || 'error' in message;
    this.pending.delete(id);
    if (refusal) call.reject(refusal);
    else if (message.error != null) call.reject(fromWire(message.error));
    // `{result: undefined}` loses its key in JSON.stringify, and still means success.
    else call.resolve((message.result ?? null) as Json);
    return true;
  }

  private async answer(id: Id | undefined, method: string, params: unknown): Promise<void> {
    let deferred: (() => void) | undefined;
    try {
      const result = await this.options.handle(method, params, (work) => (deferred = work));
      if (id !== undefined && !this.closedWith) {
        this.options.send(JSON.stringify({ jsonrpc: '2.0', id, result: result ?? null }));
      }
    } catch (error) {
      if (id !== undefined) this.sendError(id, error);
    }
    deferred?.();
  }

  private sendError(id: Id, error: unknown, code = codeFor(error)): void {
    if (this.closedWith) return;
    const { status, message } = failureOf(error);
    const data = { ...(error instanceof StoryscopeError ? error.details : {}), status };
    try {
      this.options.send(JSON.stringify({ jsonrpc: '2.0', id, error: { code, message, data } }));
    } catch (unsendable) {
      const reason = { code, message: messageOf(unsendable), data: { status } };
      this.options.send(JSON.stringify({ jsonrpc: '2.0', id, error: reason }));
    }
  }
}

function codeFor(error: unknown): number {
  if (error instanceof UnknownMethodError) return METHOD_NOT_FOUND;
  if (!(error instanceof StoryscopeError)) return INTERNAL_ERROR;
  return error.status === 'INVALID_COMMAND' ? INVALID_PARAMS : APPLICATION_ERROR;
}

function fromWire(error: unknown): StoryscopeError {
  if (!isObject(error)) return new StoryscopeError('HANDLER_REJECTED', JSON.stringify(error));
  const { status, ...details } = (isObject(error.data) ? error.data : {}) as JsonObject;
  return new StoryscopeError(
    STATUSES.find((known) => known === status) ?? 'HANDLER_REJECTED',
    typeof error.message === 'string' ? error.message : JSON.stringify(error),
    details,
  );
}
