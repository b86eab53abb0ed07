import type { BusAddress } from '../../protocol/bus-file.js';
import {
  busUnavailable,
  ConnectionClosedError,
  invalidCommand,
  limitExceeded,
  messageOf,
} from '../../protocol/errors.js';
import { MAX_FRAME_BYTES } from '../../protocol/limits.js';
import type { Call, MethodName, Params, Result } from '../../protocol/methods/index.js';
import { batching } from '../../protocol/rpc/batching.js';
import { Peer } from '../../protocol/rpc/peer.js';
import { PROTOCOL_VERSION } from '../../protocol/values.js';
import { say } from '../process/say.js';
import { jsonLosses } from './json-losses.js';
import { openSocket } from './socket.js';

/** `isWaiting` says whether a call that this client made has no answer. */
export type Receiver = (method: string, params: unknown, call: Call, isWaiting: () => boolean) => unknown;

/** A socket to the bus that has said hello. */
export interface Connection {
  identity: Result<'hello'>;
  call: Call;
  /** Settles when the socket closes, from either end. */
  closed: Promise<void>;
  close(): Promise<void>;
}

export async function openConnection(
  { url, token }: BusAddress,
  hello: Pick<Params<'hello'>, 'features' | 'attach'>,
  receive: Receiver,
): Promise<Connection> {
  const socket = await openSocket(url).catch((error: unknown) => {
    throw busUnavailable(`No Storyscope answers at ${url}: ${messageOf(error)}.`);
  });
  const send = batching((frame) => socket.send(frame), process.nextTick);
  const peer: Peer = new Peer({
    send: (frame) => {
      // The host would close the socket for such a frame. Throwing here keeps the connection usable.
      if (frame.length * 3 > MAX_FRAME_BYTES && Buffer.byteLength(frame) > MAX_FRAME_BYTES) {
        throw limitExceeded('A frame is limited to 16 MiB, and this message is larger.');
      }
      send(frame);
    },
    handle: (method, params) => receive(method, params, call, () => peer.isWaiting),
  });
  peer.acceptsBatches = true;
  socket.listen((frame) => peer.receive(frame));
  const closed = socket.closed.then(() =>
    peer.close(new ConnectionClosedError('The connection to Storyscope closed.')),
  );

  const call: Call = <M extends MethodName>(method: M, params: Params<M>): Promise<Result<M>> => {
    try {
      for (const loss of jsonLosses(params, [])) say(`${method}: ${loss}`);
    } catch (error) {
      return Promise.reject(invalidCommand(`${method}: ${messageOf(error)}`));
    }
    return peer.request(method, params) as Promise<Result<M>>;
  };
  const close = (): Promise<void> => {
    // Close in the next tick, after the pending batch has been sent.
    process.nextTick(() => socket.close());
    return closed;
  };
  try {
    const features = [...(hello.features ?? []), 'batch'];
    const identity = await call('hello', { protocol: PROTOCOL_VERSION, token, ...hello, features });
    return { identity, call, closed, close };
  } catch (error) {
    await close();
    throw error;
  }
}
