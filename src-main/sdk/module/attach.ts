import { dirname } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import type { BusAddress } from '../../protocol/bus-file.js';
import { StoryscopeError } from '../../protocol/errors.js';
import type { Attachment } from '../../protocol/schemas/debugging.js';
import { say } from '../process/say.js';
import type { Connection } from '../transport/connection.js';
import { findBus } from '../transport/find-bus.js';

const RETRY_MS = 250;

/** Keeps a process that was started by hand connected to its workspace's host, whenever one is running. */
export async function stayAttached(
  attachment: Attachment,
  open: (address: BusAddress) => Promise<Connection>,
  onLoss: () => void,
): Promise<never> {
  const places = [process.env.STORYSCOPE_WORKSPACE, attachment.entry && dirname(attachment.entry), '.'];
  for (let told = false; ; await setTimeout(RETRY_MS)) {
    const address = places.map((place) => (place ? findBus(place) : undefined)).find(Boolean);
    try {
      const connection = address && (await open(address));
      if (connection?.identity.role === 'attached') {
        connection.identity.warnings.forEach(say);
        say(`attached as ${connection.identity.urls.join(', ')}`);
        await connection.closed;
        onLoss();
        told = false;
      }
    } catch (error) {
      // A killed host leaves a stale address and token, so retry on those errors. Any other error is permanent.
      if (!(error instanceof StoryscopeError) || !['BUS_UNAVAILABLE', 'UNAUTHORIZED'].includes(error.status))
        throw error;
    }
    if (!told) say('waiting for Storyscope to open this workspace…');
    told = true;
  }
}
