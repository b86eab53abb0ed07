import type { Mismatch } from '../protocol/schemas/scenarios.js';
import { blame } from './blame.js';
import { describeFault } from './faults.js';
import type { Observer } from './observer.js';

/** The first fault of a page that the host has drawn, unless the settings waive it. */
export async function findPageFault(observer: Observer): Promise<Mismatch | null> {
  const faults = (await observer.history()).faults.filter(
    ({ page, excuse }) => page !== undefined && !excuse,
  );
  if (faults.length === 0) return null;
  const { fault } = blame(faults, (await observer.call('module.waivers', {})).waivers);
  return fault ? { message: describeFault(fault), seq: fault.seq } : null;
}
