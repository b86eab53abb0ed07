// What a module must never do, whatever it was asked: crash, throw, or break a contract.
import { own } from '../protocol/values.js';
import type { Fault, ListedFault } from './faults.js';

/** By URL: texts, one of which is in the message of each refusal that is meant. */
export type Waivers = Record<string, string[]>;

export interface Blame {
  /** The first fault that counts. The rest may follow from it. */
  fault: Fault | undefined;
  /** How many faults before it were waived. */
  waived: number;
}

/** A refused call has no stack of its own, but the handler that it goes on to fail does. */
function withFrame(fault: ListedFault, faults: ListedFault[]): Fault {
  const { kind, url, lane, seq, message, cause, page } = fault;
  const failedHandler = faults.find(
    (later) =>
      kind === 'contract' && later.seq >= seq && later.frame && later.error?.message.includes(message),
  );
  return { kind, url, lane, seq, message, cause, page, frame: fault.frame ?? failedHandler?.frame };
}

export function blame(faults: ListedFault[], waivers: Waivers): Blame {
  /** The messages of excused failures. A module that passes one of them on is excused too. */
  const excused = new Set<string>();
  let waived = 0;
  for (const fault of faults) {
    const { kind, url, message, error, excuse } = fault;
    if (excuse === 'console' || excuse === 'ended' || excuse === 'refusal' || excuse === 'undrawn') continue;
    const isPassedOn = kind === 'throw' && [...excused].some((text) => error?.message.includes(text));
    if (!excuse && !isPassedOn) {
      const isRefusal = kind === 'throw' || kind === 'contract';
      if (isRefusal && own(waivers, url)?.some((text) => message.includes(text))) waived++;
      else if (!fault.byStub || fault.page !== undefined) return { fault: withFrame(fault, faults), waived };
    }
    if (error) excused.add(error.message);
  }
  return { fault: undefined, waived };
}
