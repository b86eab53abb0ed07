import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Host } from '../../host/host.js';
import { warn } from '../output/terminal.js';

export async function inTemporaryFolder<T>(work: (folder: string) => Promise<T>): Promise<T> {
  const folder = mkdtempSync(join(tmpdir(), 'storyscope-'));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}

/** Runs a host on a free port for as long as `work` takes. With a state folder of its own, it disturbs no open console. */
export async function withHost<T>(
  workspace: string,
  stateDir: string | undefined,
  work: (host: Host) => Promise<T>,
): Promise<T> {
  const { Host } = await import('../../host/host.js');
  const host = await Host.start({ workspace, stateDir, port: 0, warn });
  try {
    return await work(host);
  } finally {
    await host.close();
  }
}
