import { createHash } from 'node:crypto';
import { createServer } from 'node:net';
import type { Placement } from '../framework/host-interfaces.js';

/** Above Node's own 9229, and below the ports that systems hand out. */
const RANGE = { first: 9300, size: 600 };
const MOST_TRIES = 50;

function isFree(port: number): Promise<boolean> {
  return new Promise((resolve) => {
    const server = createServer().once('error', () => resolve(false));
    server.listen(port, '127.0.0.1', () => server.close(() => resolve(true)));
  });
}

export const placementKey = ({ story, path, url }: Placement): string => JSON.stringify([story, path, url]);

/** Depends only on the URL, so that a saved debugger configuration keeps working. */
export function usualPortOf(url: string): number {
  return RANGE.first + (createHash('sha256').update(url).digest().readUInt16BE() % RANGE.size);
}

/** Gives each instance a port for Node's inspector, and the same one again when it is relaunched. */
export class InspectorPorts {
  private readonly previous = new Map<string, number>();
  private readonly holders = new Map<number, Placement>();

  /** The port that was claimed for this life, or 0 to let the system choose. */
  portOf(placement: Placement): number {
    return [...this.holders].find(([, holder]) => holder === placement)?.[0] ?? 0;
  }

  async claim(placement: Placement, gone: Promise<void>): Promise<number> {
    if (this.portOf(placement) !== 0) return this.portOf(placement);
    const usual = usualPortOf(placement.url);
    const wanted = Array.from({ length: MOST_TRIES }, (_, step) => usual + step);
    for (const port of [this.previous.get(placementKey(placement)) ?? usual, ...wanted]) {
      if (this.holders.has(port)) continue;
      this.holders.set(port, placement);
      if (await isFree(port)) {
        this.previous.set(placementKey(placement), port);
        void gone.then(() => this.holders.delete(port));
        return port;
      }
      this.holders.delete(port);
    }
    return 0;
  }
}
