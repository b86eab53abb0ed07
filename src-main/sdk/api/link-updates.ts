import type { InstancePath, Json } from '../../protocol/values.js';
import type { Wire } from './wire.js';

type Address = { path: InstancePath; name: string; own: boolean };
type Change = (value: Json | undefined) => unknown;

/** The last update of each link that is under way. A process's updates take turns, so only others' make one start over. */
const lastUpdates = new Map<string, Promise<unknown>>();

async function applyChange(wire: Wire, address: Address, change: Change): Promise<Json> {
  for (;;) {
    const { value: before, version = 0 } = await wire.call('link.get', { ...address, withVersion: true });
    const value = (await change(before)) as Json | undefined;
    if (value === undefined)
      throw new TypeError(`The function given to update() must return the new value of "${address.name}".`);
    const { written } = await wire.call('link.update', { ...address, value, version, cause: wire.cause() });
    if (written) return value;
  }
}

export function updateLink(wire: Wire, address: Address, change: Change): Promise<Json> {
  const key = JSON.stringify(address);
  const apply = (): Promise<Json> => applyChange(wire, address, change);
  const update = lastUpdates.get(key)?.then(apply, apply) ?? apply();
  lastUpdates.set(key, update);
  return update.finally(() => {
    if (lastUpdates.get(key) === update) lastUpdates.delete(key);
  });
}
