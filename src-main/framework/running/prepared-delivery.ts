import { failureOf } from '../../protocol/errors.js';
import type { Json } from '../../protocol/values.js';
import type { Instance, Sent } from './instance.js';

/** Work on a connected module that has to be done before it gets a delivery, such as setting a breakpoint. */
export type Preparation = (instance: Instance, sent: Sent) => Promise<void>;

/** Delivers after `prepare` is done. The delivery keeps its place in the queue, and fails if `prepare` fails. */
export function deliverPrepared(
  instance: Instance,
  event: Sent,
  method: string,
  params: object,
  prepare: Preparation | undefined,
): Promise<Json> {
  if (!prepare) return instance.deliver(event, method, params);
  const hold = { waiting: true };
  instance.ready
    .then(() => (instance.channel ? prepare(instance, event) : undefined))
    .then(
      () => {
        hold.waiting = false;
        instance.drain();
      },
      (error: unknown) => instance.refuse(event.seq, failureOf(error)),
    );
  return instance.deliver(event, method, params, hold);
}
