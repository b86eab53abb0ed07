import { quote } from '../../common/text/words.js';
import type { Failure } from '../../protocol/errors.js';
import type { InstancePath } from '../../protocol/values.js';
import { laneOf } from '../paths.js';

const DELIVERIES = ['intent', 'tap', 'change'] as const;

/** The error message that a sender gets when a handler throws. */
export function describeRejection(
  path: InstancePath,
  delivery: (typeof DELIVERIES)[number],
  thrown: string,
): string {
  return `${quote(laneOf(path))} rejected the ${delivery}: ${thrown}`;
}

/** The reverse of `describeRejection`: the thrown message alone. Undefined if the handler did not throw. */
export function thrownIn(path: InstancePath, { status, message }: Failure): string | undefined {
  const prefix = DELIVERIES.map((delivery) => describeRejection(path, delivery, '')).find((start) =>
    message.startsWith(start),
  );
  return status === 'HANDLER_REJECTED' && prefix ? message.slice(prefix.length) : undefined;
}
