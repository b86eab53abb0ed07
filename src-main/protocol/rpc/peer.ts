import { failureOf, invalidCommand, limitExceeded, messageOf, STATUSES, StoryscopeError } from '../errors.js';
import { MAX_BATCH } from '../limits.js';
import { isObject, type Json, type JsonObject } from '../values.js';
import { renewed } from './renewed.js';

const PARSE_ERROR = -32700;
const INVALID_REQUEST = -32600;
const METHOD_NOT_FOUND = -32601;
const INVALID_PARAMS = -32602;
const INTERNAL_ERROR = -32603;
const APPLICATION_ERROR = -32000;

type Id = string | number | null;

export class UnknownMethodError extends StoryscopeError {
  constructor(message: string) {
    super('INVALID_COMMAND', message);
  }
}

/** Checks what the other end sends. */
export interface FrameGuard {
  /** Throws if the frame is not JSON. `faultOf` says why one of its messages cannot be taken as it was sent. */
  parse(frame: string): { parsed: unknown; faultOf(message: unknown): StoryscopeError | undefined };
  /** Extracts what it can from a frame that cannot be parsed. */
  salvage(frame: string): { id?: number; isRequest: boolean; hint: string };
  refused(what: string, error: StoryscopeError): void;
}

export interface PeerOptions {
  /** Sends one text frame. If it throws, the call or reply it carried fails with that error. */
  send(frame: string): void;
  /** Answers a request or takes a notification. `afterReply` defers work until the reply is sent. */
  handle(method: string, params: unknown, afterReply: (work: () => void) => void): unknown;
  /** Only the host has a guard. Clients trust what the host sends. */
  guard?: FrameGuard;
}

interface PendingCall {
  resolve(result: Json): void;
  reject(error: StoryscopeError): void;
}

/** One end of a JSON-RPC 2.0 conversation, over anything that carries text frames. */
export class Peer {
  /** Whether a frame may be a list of messages. */
  acceptsBatches = false;
  private pending = new Map<Id, PendingCall>();
  private nextId = 1;
  private closedWith: StoryscopeError | undefined;

  constructor(private readonly options: PeerOptions) {}

  get isWaiting(): boolean {
    return this.pending.size > 0;
  }

  request(method: string, params: unknown): Promise<Json> {
    return new Promise((resolve, reject) => {
      if (this.closedWith) throw this.closedWith;
      const id = this.nextId++;
      this.options.send(JSON.stringify({ jsonrpc: '2.0', id, method, params }));
      this.pending = renewed(this.pending, id).set(id, { resolve, reject });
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
    let read: { parsed: unknown; faultOf?(message: unknown): StoryscopeError | undefined };
    try {
      read = this.options.guard?.parse(frame) ?? { parsed: JSON.parse(frame) };
    } catch (error) {
      this.refuseFrame(frame, `The frame is not JSON: ${messageOf(error)}.`, PARSE_ERROR);
      return;
    }
    const { parsed, faultOf } = read;
    if (!this.acceptsBatches || !Array.isArray(parsed) || parsed.length === 0)
      this.take(parsed, faultOf?.(parsed));
    else if (parsed.length > MAX_BATCH)
      this.sendError(null, limitExceeded(`A batch is limited to ${MAX_BATCH} messages.`));
    else for (const one of parsed) this.take(one, faultOf?.(one));
  }

  /** Refuses an unreadable frame. If the frame looks like the answer to a call, fails that call so it does not hang. */
  refuseFrame(frame: string, message: string, code = INVALID_REQUEST): void {
    const { id, isRequest, hint = '' } = this.options.guard?.salvage(frame) ?? {};
    const error = invalidCommand(message + hint);
    if (id !== undefined && !isRequest && this.pending.has(id)) this.settle(id, {}, error);
    else this.options.guard?.refused('A frame', error);
    this.sendError(null, error, code);
  }

  /** Tells the other end that what it sent was no JSON-RPC message. */
  private refuse(id: Id, message: string): void {
    const error = invalidCommand(message);
    this.options.guard?.refused('A frame', error);
    this.sendError(id, error, INVALID_REQUEST);
  }

  private take(message: unknown, fault: StoryscopeError | undefined): void {
    if (!isObject(message)) {
      const batch = Array.isArray(message) ? ' A list of them needs the feature "batch" in hello.' : '';
      const words = `A frame holds one JSON-RPC 2.0 object.${batch}`;
      for (const part of Array.isArray(message) ? (message as unknown[]) : [])
        if (isObject(part) && part.method === undefined && this.pending.has(part.id as Id))
          this.settle(part.id as Id, {}, invalidCommand(words));
      this.refuse(null, words);
      return;
    }
    const id = typeof message.id === 'string' || typeof message.id === 'number' ? message.id : null;
    if (message.method === undefined && this.settle(id, message, fault)) return;
    if (message.jsonrpc !== '2.0') this.refuse(id, 'A message needs "jsonrpc": "2.0".');
    else if (typeof message.method !== 'string') this.refuse(id, 'A request needs a "method", as a string.');
    else if (id === null && message.id != null) this.refuse(null, 'An "id" is a string or a number.');
    else if (!fault) void this.answer('id' in message ? id : undefined, message.method, message.params);
    else {
      this.options.guard?.refused(message.method, fault);
      // A notification gets no answer, not even an error.
      if ('id' in message) this.sendError(id, fault);
    }
  }

  /** Returns whether the message was a response. A response to an unknown call gets no reply, which could loop. */
  private settle(id: Id, message: Record<string, unknown>, refusal: StoryscopeError | undefined): boolean {
    const call = this.pending.get(id);
    if (!call && !('result' in message || 'error' in message)) return false;
    if (!call) {
      if (!this.closedWith && (id !== null || 'result' in message)) this.refuseStrayAnswer(id);
      return true;
    }
    this.pending.delete(id);
    if (refusal) this.options.guard?.refused('An answer', refusal);
    if (refusal) call.reject(refusal);
    else if (message.error != null) call.reject(fromWire(message.error));
    // `{result: undefined}` loses its key in JSON.stringify, and still means success.
    else call.resolve((message.result ?? null) as Json);
    return true;
  }

  /** Handles a response with a wrong id. If it is clear which call was meant, fails that call so it does not hang. */
  private refuseStrayAnswer(id: Id): void {
    const what =
      id === null ? 'The answer has no "id"' : `No call with the id ${JSON.stringify(id)} is waiting`;
    const error = invalidCommand(`${what}. Answer once, with the id as it was sent.`);
    const [only, other] = this.pending.keys();
    const onlyWaiting = other === undefined ? only : undefined;
    const meant = id === null ? onlyWaiting : Number(id);
    if (meant !== undefined && this.pending.has(meant)) this.settle(meant, {}, error);
    else this.options.guard?.refused('An answer', error);
  }

  private async answer(id: Id | undefined, method: string, params: unknown): Promise<void> {
    let deferred: (() => void) | undefined;
    try {
      const result = await this.options.handle(method, params, (work) => {
        deferred = work;
      });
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
    const data = error instanceof StoryscopeError ? error.data : { status };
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
    typeof error.message === 'string' && error.message.trim() ? error.message : JSON.stringify(error),
    details,
  );
}
